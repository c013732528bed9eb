"""The Einsätze workspace: the backup Leitstelle."""
