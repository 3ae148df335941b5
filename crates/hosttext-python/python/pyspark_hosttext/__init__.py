"""Spark looks for data sources in packages named ``pyspark_*``, so ours needs no registering."""

try:
    from hosttext.spark import HosttextDataSource as DefaultSource
except ImportError:
    # A Spark that is too old for this source must still find its others.
    pass
else:
    __all__ = ["DefaultSource"]
