"""Read CUF grammars, with the SEM-Is and `.vit` rule files they include, into a `tfs.Grammar`."""

from cuf_parser._load import load, loads, signature

__all__ = ["load", "loads", "signature"]
