# The third-party engines that cydiff is tested on. With requirements.txt installed for `python3`:
#   cydiff fuzz --config adapters/cydiff.yaml --engine falkordb
version: 1
engines:
  age: # needs Node.js, and `npm install` in this folder
    engine: exec:node age_adapter.mjs
    timeout: 60s # it is slow to start
  arcadedb: # needs CYDIFF_USER=root and any CYDIFF_PASSWORD of eight or more characters
    engine: bolt://127.0.0.1:27687/one,two
    start: python3 start_server.py arcadedb 27687
    http: http://127.0.0.1:27688
  falkordb:
    engine: falkordb://127.0.0.1:26379
    start: python3 start_server.py falkordb 26379
  graphqlite:
    engine: exec:python3 graphqlite_adapter.py
  kglite:
    engine: exec:python3 kglite_adapter.py
  ladybug:
    engine: exec:python3 ladybug_adapter.py
