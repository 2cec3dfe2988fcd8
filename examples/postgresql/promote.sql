-- Run on the standby, once the primary is off and will stay off: psql -f promote.sql
SELECT pg_promote();
-- Commits would now wait for a standby that is not there. Until there is a new one, they are on
-- this machine alone. Then undo this: ALTER SYSTEM RESET synchronous_standby_names, and reload.
ALTER SYSTEM SET synchronous_standby_names = '';
SELECT pg_reload_conf();
