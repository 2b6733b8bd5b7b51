# An adapter with only the three fixed operations, which misbehaves as its queries say.
while read -r line; do
  case $line in
    *'"hello"'*) echo '{"protocol":1,"name":"mock","version":"1.0"}' ;;
    *'"reset"'*) echo '{}' ;;
    *crash*) seq 5000 >&2; echo 'last words' >&2; exit 7 ;;
    *hang*) sleep 600 ;;
    *garble*) echo 'Segmentation fault' ;;
    *misfit*) echo '{}' ;;
    *flood*) cat /dev/zero ;;
    *spawn*) sleep 600 >/dev/null 2>&1 & echo "{\"columns\":[\"a\",\"b\"],\"rows\":[[$$,$!]]}" ;;
    *itself*) echo '{"columns":["n"],"rows":[[{"$node":{"id":1,"properties":{"x":[{"$node":{"id":1}}]}}}]]}' ;;
    *nothing*) echo '{"rows":[]}' ;;
    *'"query"'*) printf '\n{"columns":["a"],"rows":[[1]]}\r\n' ;;
    *) exit 1 ;;
  esac
done
