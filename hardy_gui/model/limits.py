"""Limits, far above real use, that keep a hostile or mistaken input from exhausting the machine."""

from hardy_gui.model.errors import HardyError

MOST_BYTES = 20_000_000
MOST = {"joints": 40_000, "members": 20_000, "loads": 100_000}


def check_count(parts: str, count: int) -> None:
    if count > MOST[parts]:
        raise HardyError(
            f"That makes {count:,} {parts}, and the limit is {MOST[parts]:,}: analyse the structure in parts."
        )
