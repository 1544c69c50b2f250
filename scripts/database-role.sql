-- Gives Tarava an ordinary role that owns its database. docker-compose.yml runs it with psql, as
-- the superuser, at each start. It also hands over the tables of a volume that the superuser filled.
\set ON_ERROR_STOP on
\getenv password TARAVA_DATABASE_PASSWORD
BEGIN;

SELECT format('CREATE ROLE %I', :'role')
WHERE NOT EXISTS (SELECT FROM pg_roles WHERE rolname = :'role') \gexec
ALTER ROLE :"role" LOGIN NOSUPERUSER NOCREATEDB NOCREATEROLE PASSWORD :'password';
ALTER DATABASE :"DBNAME" OWNER TO :"role";

-- One by one, since REASSIGN OWNED refuses the first superuser. Indexes and sequences follow.
SELECT format('ALTER TABLE public.%I OWNER TO %I', tablename, :'role')
FROM pg_tables WHERE schemaname = 'public' AND tableowner <> :'role' \gexec
SELECT format('ALTER FUNCTION %s OWNER TO %I', oid::regprocedure, :'role')
FROM pg_proc WHERE proname = 'tarava_refuse' AND pronamespace = 'public'::regnamespace \gexec

-- Tarava knows the password that the superuser began with. From now on it has only the socket.
ALTER ROLE CURRENT_USER PASSWORD NULL;
COMMIT;
