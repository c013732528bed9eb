@echo off
rem Runs the tests. Sets up the environment on first use.
setlocal
cd /d "%~dp0.."
python scripts\environment.py dev -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder %*
