from tests.support.real_engines import skip_without_the_engine  # noqa: F401
