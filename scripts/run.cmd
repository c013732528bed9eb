@echo off
rem Starts Meldebild, or one of its commands. Sets up the environment on first use.
setlocal
python "%~dp0environment.py" run "%~dp0..\main.py" %*
