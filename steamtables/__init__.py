"""Tables of water, steam and gas virial coefficients, as labelled xarray Datasets."""

# __init__.pyi lists the public names. Each is imported on first use, so that the command line can
# answer --help without xarray.


def __getattr__(name: str) -> object:
    from lazy_loader import attach_stub

    find, _, names = attach_stub(__name__, __file__)
    globals()[name] = names if name == "__all__" else find(name)
    return globals()[name]


def __dir__() -> list[str]:
    from lazy_loader import attach_stub

    return attach_stub(__name__, __file__)[2]
