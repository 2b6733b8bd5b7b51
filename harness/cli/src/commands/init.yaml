# cydiff's configuration. Paths and commands are relative to this file.
version: 1

# `--engine NAME` takes any name from here.
engines:
  mine:
    # exec:COMMAND (an adapter), bolt://HOST:PORT/DATABASE or falkordb://HOST:PORT
    engine: ENGINE
    # A command that starts the server. cydiff restarts it after a crash, and stops it at the end.
    # start: ./my-server --port 7687
    # What the engine lacks and the rulings that it follows. `cydiff probe` writes such a file.
    # dialect: mine.yaml
    # The environment variables that hold the credentials, if not the usual ones.
    # user_env: MY_USER
    # password_env: MY_PASSWORD
    # The longest that one statement may take.
    timeout: 10s

# What `cydiff gate` runs.
gate:
  engine: mine
  # Feature files and folders, such as the TCK's. `built-in` stands for cydiff's own features.
  features: [built-in]
  # Folders of findings that you have kept.
  corpus: []
  # The campaign. The same seed gives the same cases; 0 cases switches it off.
  seed: 1
  cases: 2000
  # The gate fails if fewer scenarios pass, or if the engine is right on fewer cases.
  min_passed: 1
  # min_agreed: 500    # by default, a quarter of the cases
  # The known failures. Check this file in; `cydiff gate --update-baseline` writes it.
  baseline: cydiff-baseline.yaml
  # Where new findings are saved.
  out: findings
