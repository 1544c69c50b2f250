"""The names under which unattended work leaves word of itself."""

WORKER = "worker"
STARTED = "started"  # the latest start of a web server
BACKUP = "backup"  # the latest good one
BACKUP_FAILURE = "backup failure"  # removed by the next good one
BACKUP_TURN = "backup turn"  # held by the worker that is writing one
TEST_MAIL = "test mail"  # the latest that was accepted
FIRST_STEPS = "first steps"  # a client has downloaded a report, or the list was dismissed

# They would be untrue of the server that a backup is restored on.
OF_ONE_SERVER = (WORKER, STARTED, BACKUP, BACKUP_FAILURE, BACKUP_TURN, TEST_MAIL)
