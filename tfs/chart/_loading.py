"""A chart grammar for a loaded one, and what it takes to make the same again in another process."""

from __future__ import annotations

import marshal
import zlib
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

from tfs.chart._grammar import ChartGrammar
from tfs.internal import Core
from tfs.internal.tdl import TdlCore
from tfs_base.errors import UsageError
from tfs_base.files import Files

if TYPE_CHECKING:
    from tfs.internal.cuf import CufCore


class Recipe(NamedTuple):
    """`texts` are the files that are read besides the grammar's own, such as its tokeniser, once they are known."""

    core: Core
    language: str | None
    roots: tuple[str, ...] | None
    max_results: int | None
    generates: bool = False
    untriggered: bool = False
    texts: bytes = b""

    def identity(self, files: Files) -> Hashable:
        """Equal for recipes that make the same, given the files that were read."""
        settings = (self.language, self.roots, self.max_results, self.generates, self.untriggered)
        return self.core.identity, settings, files.digest()

    def chart_grammar(self) -> ChartGrammar:
        core = self.core
        snapshot = marshal.loads(zlib.decompress(self.texts)) if self.texts else None
        files = Files(limits=core.limits, encoding=core.files.encoding, snapshot=snapshot)
        if isinstance(core, TdlCore):
            return self._of_tdl(core, files)
        from tfs.internal.cuf import CufCore

        assert isinstance(core, CufCore)
        grammar = self._of_cuf(core, files)
        core.catch_up(lambda twin: self._of_cuf(twin, files))
        return grammar

    # Only the modules that are needed are imported.

    def _of_tdl(self, core: TdlCore, files: Files) -> ChartGrammar:
        if self.language is not None:
            raise UsageError("a TDL grammar is of one language, so it takes no `language`")
        if self.generates:
            from tfs.chart._tdl.generating.grammar import TdlGeneratingGrammar

            with core.expansions.cached("generate"):
                return TdlGeneratingGrammar(core, files, self.roots)
        from tfs.chart._tdl.grammar import TdlChartGrammar

        with core.expansions.cached("parse"):
            return TdlChartGrammar(core, files, self.roots)

    def _of_cuf(self, core: CufCore, files: Files) -> ChartGrammar:
        if self.generates:
            from tfs.chart._cuf.generating.grammar import CufGeneratingGrammar

            return CufGeneratingGrammar(core, files, self.language, self.roots)
        from tfs.chart._cuf.grammar import CufChartGrammar

        return CufChartGrammar(core, files, self.language, self.roots)

    def with_texts(self, files: Files) -> Recipe:
        texts = {name: source.text for name, source in files.sources.items()}
        return self._replace(texts=zlib.compress(marshal.dumps(texts), 1))
