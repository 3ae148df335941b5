import doctest
import re

import pytest

from support import ROOT


@pytest.mark.parametrize("page", ["docs/python.md", "crates/hosttext-python/README.md"])
def test_every_example_runs(page, spark):
    blocks = re.findall(r"(?ms)^```py\w*\n(.*?)^```", (ROOT / page).read_text("utf-8"))
    assert blocks
    assert all(block.startswith(">>> ") for block in blocks)
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks), {"spark": spark}, page, page, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0
