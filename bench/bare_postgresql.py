"""What a registry that stands on PostgreSQL must at least do, run by pgbench with no registry."""

import sys
from pathlib import Path

from workload import CLIENTS, SCATTER, Figures

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from harness.postgresql import Cluster  # noqa: E402

SETTINGS = {"shared_buffers": "1GB", "max_wal_size": "4GB"}

# Only primary keys, although srrpd also indexes each domain by registrar, cluster and expiry.
SCHEMA = """
CREATE TABLE registrar (id int PRIMARY KEY, auth text NOT NULL, balance bigint NOT NULL);
CREATE TABLE domain (name text COLLATE "C" PRIMARY KEY, registrar int, status text, cluster bigint,
                     expires date, created timestamptz, auth text);
CREATE TABLE history (name text COLLATE "C", number int, time timestamptz, change text, actor int,
                      PRIMARY KEY (name, number));
CREATE TABLE ledger (registrar int, number bigserial, time timestamptz, amount bigint, name text,
                     PRIMARY KEY (registrar, number));
INSERT INTO registrar SELECT n, repeat('0', 105), 0 FROM generate_series(0, {clients} - 1) n;
INSERT INTO domain SELECT 'd' || n * {scatter} % 4294967296 || '.example', n % {clients}, 'active',
    n / 20, current_date + 365, now(), NULL FROM generate_series(0::bigint, {size} - 1) n;
INSERT INTO history SELECT name, 1, created, 'IMPORT DOMAIN', registrar FROM domain;
"""
SCRIPTS = {
    "query": """\\set name random(0, {size} - 1) * {scatter} % 4294967296
SELECT * FROM registrar WHERE id = :client_id;
SELECT * FROM domain WHERE name = 'd' || :name || '.example';
""",
    "create": """\\set name random(4294967296, 4000000000000000000)
BEGIN;
INSERT INTO domain VALUES ('d' || :name || '.example', :client_id, 'active', 1,
                           current_date + 365, now(), repeat('0', 105));
INSERT INTO history VALUES ('d' || :name || '.example', 1, now(), 'CREATE DOMAIN', :client_id);
INSERT INTO ledger VALUES (:client_id, DEFAULT, now(), -1000, 'd' || :name || '.example');
UPDATE registrar SET balance = balance - 1000 WHERE id = :client_id;
COMMIT;
""",
}


def start_cluster() -> Cluster:
    return Cluster(durable=True, settings=SETTINGS, authentication="md5")


class BarePostgresql:
    def __init__(self, cluster: Cluster, size: int) -> None:
        self.cluster = cluster
        self.database = cluster.create_database()
        self.numbers = {"clients": CLIENTS, "scatter": SCATTER, "size": size}
        cluster.sql(SCHEMA.format(**self.numbers), self.database)
        for statement in ("VACUUM ANALYZE", "CHECKPOINT"):
            cluster.sql(statement, self.database)

    def measure(self, mode: str, seconds: float) -> Figures:
        folder = self.cluster.folder
        script = folder / "script.sql"
        script.write_text(SCRIPTS[mode].format(**self.numbers))
        output = self.cluster.run(
            "pgbench", "--no-vacuum", "--protocol=prepared", f"--client={CLIENTS}", "--jobs=2",
            f"--time={max(1, round(seconds))}", f"--file={script}", "--log", "--sampling-rate=0.1",
            f"--log-prefix={folder}/latency", self.database)
        times = []
        for log in folder.glob("latency.*"):
            times += [int(line.split()[2]) / 1000 for line in log.read_text().splitlines()]
            log.unlink()
        times.sort()
        return {"rate": float(output.partition("\ntps = ")[2].split()[0]),
                "p50": times[len(times) // 2], "p99": times[len(times) * 99 // 100]}
