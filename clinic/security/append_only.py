"""Database triggers that refuse to alter the audit trail or a consent record.

The one way past them is an erasure: once its row exists, the patient's consents may be deleted
and their audit events may lose all that points to the patient.
"""

from django.db.backends.base.base import BaseDatabaseWrapper

NEVER = "1 = 0"
PATIENT_ERASED = "EXISTS (SELECT 1 FROM clinic_erasure WHERE id = OLD.patient_id)"
KEPT_COLUMNS = ("id", "at", "clinic_id", "user_id", "action", "channel", "route", "address")
ONLY_ANONYMISED = " AND ".join(
    [
        PATIENT_ERASED,
        "NEW.patient_id IS NULL AND NEW.target = '' AND NEW.detail = '{}'",
        *(
            f"(NEW.{name} = OLD.{name} OR NEW.{name} IS NULL AND OLD.{name} IS NULL)"
            for name in KEPT_COLUMNS
        ),
    ]
)
ALLOWED_WHEN = {
    ("clinic_auditevent", "update"): ONLY_ANONYMISED,
    ("clinic_auditevent", "delete"): NEVER,
    ("clinic_consent", "update"): NEVER,
    ("clinic_consent", "delete"): PATIENT_ERASED,
    ("clinic_consentform", "update"): NEVER,
    ("clinic_consentform", "delete"): NEVER,
    ("clinic_erasure", "update"): NEVER,
    ("clinic_erasure", "delete"): NEVER,
}


def install_triggers(connection: BaseDatabaseWrapper) -> None:
    remove_triggers(connection)
    write = _postgres_trigger if connection.vendor == "postgresql" else _sqlite_trigger
    with connection.cursor() as cursor:
        for (table, operation), allowed in ALLOWED_WHEN.items():
            cursor.execute(write(_name(table, operation), table, operation, allowed))


def remove_triggers(connection: BaseDatabaseWrapper) -> None:
    is_postgres = connection.vendor == "postgresql"
    drop = "DROP FUNCTION IF EXISTS {} CASCADE" if is_postgres else "DROP TRIGGER IF EXISTS {}"
    with connection.cursor() as cursor:
        for guarded in ALLOWED_WHEN:
            cursor.execute(drop.format(_name(*guarded)))


def has_triggers(connection: BaseDatabaseWrapper) -> bool:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D'")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        found = {name for (name,) in cursor.fetchall()}
    return all(_name(*guarded) in found for guarded in ALLOWED_WHEN)


def has_guarded_tables(connection: BaseDatabaseWrapper) -> bool:
    return {table for table, _ in ALLOWED_WHEN} <= set(connection.introspection.table_names())


def _name(table: str, operation: str) -> str:
    return f"{table}_guard_{operation}"


def _sqlite_trigger(name: str, table: str, operation: str, allowed: str) -> str:
    return f"""
        CREATE TRIGGER {name} BEFORE {operation} ON {table} WHEN ({allowed}) IS NOT TRUE
        BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"""


def _postgres_trigger(name: str, table: str, operation: str, allowed: str) -> str:
    sql = f"""
        CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF TG_LEVEL = 'ROW' AND ({allowed}) THEN RETURN COALESCE(NEW, OLD); END IF;
            RAISE integrity_constraint_violation USING MESSAGE = '{table} is append-only';
        END $$;
        CREATE TRIGGER {name} BEFORE {operation} ON {table} FOR EACH ROW EXECUTE FUNCTION {name}();
        """
    if operation == "delete":
        sql += f"CREATE TRIGGER {name}_all BEFORE TRUNCATE ON {table} EXECUTE FUNCTION {name}();"
    return sql
