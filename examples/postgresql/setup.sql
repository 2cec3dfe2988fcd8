-- Run once on the primary, before postgresql.conf makes commits wait for the standby:
--   psql -v srrpd_password=... -v replicator_password=... -f setup.sql
CREATE ROLE srrpd LOGIN PASSWORD :'srrpd_password';
CREATE ROLE replicator LOGIN REPLICATION PASSWORD :'replicator_password';
CREATE DATABASE srrpd OWNER srrpd;
