from .estimates import comparison as figures

__all__ = ["figures"]
