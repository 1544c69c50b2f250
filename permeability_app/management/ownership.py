"""Whether the PostgreSQL role may do what an upgrade does: make and alter the tables."""

from django.db import connection

_TABLES_OF_OTHERS = r"""
    SELECT pg_get_userbyid(relowner), has_table_privilege(oid, 'SELECT')
        AND has_table_privilege(oid, 'INSERT')
    FROM pg_class
    WHERE relkind = 'r' AND pg_table_is_visible(oid) AND NOT pg_has_role(relowner, 'USAGE')
        AND relname ~ '^(permeability_app|django|knox|auth)_'
"""


def _tables_of_others() -> list[tuple[str, bool]]:
    with connection.cursor() as cursor:
        cursor.execute(_TABLES_OF_OTHERS)
        return cursor.fetchall()


def role_fault() -> str | None:
    if connection.vendor != "postgresql":
        return None
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT current_user, current_database(), current_schema(), "
            "has_schema_privilege(current_schema(), 'CREATE')"
        )
        role, database, schema, may_create = cursor.fetchone()
    if others := _tables_of_others():
        owner = others[0][0]
        return (
            f"The database role {role} does not own Tarava's tables, so it cannot upgrade them. "
            f"Name their owner, {owner}, in DATABASE_URL, or have PostgreSQL's administrator "
            f'run ALTER TABLE … OWNER TO "{role}" on each.'
        )
    if not schema:
        return (
            f"The database role {role} has no schema that it may use in {database}. "
            "Create the schema that its search_path names, with that role as its owner."
        )
    if not may_create:
        return (
            f"The database role {role} is not the owner of the schema {schema} in {database}, so "
            "it cannot make tables. Have PostgreSQL's administrator run "
            f'ALTER SCHEMA "{schema}" OWNER TO "{role}" in that database.'
        )
    return None


def may_use_tables() -> bool:
    """A role that was only granted them can serve until the next upgrade."""
    return all(is_granted for _owner, is_granted in _tables_of_others())
