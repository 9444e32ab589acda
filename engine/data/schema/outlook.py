from .spec import Setting, Table

SETTINGS: tuple[Setting, ...] = ()
TABLES: tuple[Table, ...] = ()
