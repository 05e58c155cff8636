import dagster as dg
import sqlalchemy as sql

from refrac_pipeline.orchestration.instance import dagster_home, open_instance


@dg.asset
def number():
    return 1


def test_a_run_reuses_its_connections_and_another_reader_sees_its_events_at_once(tmp_path):
    opened = []

    def count(*_):
        opened.append(1)

    (tmp_path / ".refrac").mkdir()
    with open_instance(tmp_path) as instance:
        log = instance.event_log_storage
        run_id = dg.materialize([number], instance=instance).run_id
        sql.event.listen(sql.Engine, "connect", count)
        try:
            for _ in range(5):
                written = log.get_logs_for_run(run_id)
        finally:
            sql.event.remove(sql.Engine, "connect", count)
        assert opened == []
        with dg.DagsterInstance.from_config(str(dagster_home(tmp_path))) as other:
            assert other.all_logs(run_id) == written
            assert other.get_latest_materialization_event(number.key).run_id == run_id
