"""The decorator that compiles hot loops."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any

from numba import njit


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function on first use, to run without the GIL. `options` are numba's.

    The machine code is kept beside the source, or else in the user's home. Where neither can be
    written, each process compiles it again.
    """

    def compiled(function: Callable[..., Any]) -> Any:
        try:
            return njit(cache=True, nogil=True, **options)(function)
        except RuntimeError:  # numba found no folder for its cache
            _warn_of_no_cache()
            return njit(nogil=True, **options)(function)

    return compiled


@cache
def _warn_of_no_cache() -> None:
    logging.getLogger(__name__).warning(
        "Warning: neither the installation nor the home folder can be written, so the search is "
        "compiled at every start. To keep it, set NUMBA_CACHE_DIR to a folder of your own."
    )
