#!/usr/bin/env bash
# Installs the five engines, and writes one command for each to FOLDER/bin.
# A command reads paths on standard input and prints "ok" or "error<TAB>message" for each.
set -euo pipefail

if (($# != 1)); then
    echo "usage: $0 FOLDER" >&2
    exit 2
fi
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1/bin"
folder=$(cd "$1" && pwd)
jars=/usr/share/java

missing=()
command -v javac >/dev/null || missing+=(default-jdk-headless)
command -v virtuoso-t >/dev/null || missing+=(virtuoso-opensource-7-bin)
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
[[ -e $jars/jena-arq.jar ]] || missing+=(libapache-jena-java)
[[ -e $jars/rdf4j-queryparser-sparql.jar ]] || missing+=(librdf4j-java)
if ((${#missing[@]})); then
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update --quiet
    "${as_root[@]}" apt-get install --quiet --yes --no-install-recommends "${missing[@]}"
fi

[[ -x $folder/venv/bin/python ]] || python3 -m venv "$folder/venv"
"$folder/venv/bin/python" -m pip install --quiet 'rdflib==7.6.0' 'pyoxigraph==0.5.13'

# Debian's Jena lacks these files. Without them it does not start, and fails on ill-typed literals.
xerces=$folder/classes/xerces/impl
mkdir -p "$xerces/xpath/regex" "$xerces/msg"
: >"$xerces/xpath/regex/message.properties"
printf '%s = invalid value\n' BadMessageKey cvc-datatype-valid.1.2.{1,2,3} \
    cvc-{{min,max}{In,Ex}clusive,fractionDigits,pattern}-valid >"$xerces/msg/XMLSchemaMessages.properties"

class_path=$folder/classes
for jar in "$jars"/{jena-{arq,base,core,iri},slf4j-{api,nop},guava,gson,dexx*,protobuf}.jar \
    "$jars"/{commons-{codec,compress,csv,io,lang3,text},*thrift*,*json*,http{client,core}*}.jar \
    "$jars"/{jaxb-api,rdf4j-{model,query,rio-api,rio-t,rio-datatypes,rio-languages,util}*}.jar; do
    class_path+=:$jar
done
# The manifests of Debian's jars name files that do not exist, hence -path.
javac -Xlint:all,-path -Werror -proc:none -cp "$class_path" -d "$folder/classes" "$here"/*.java

write_command() {
    local file=$folder/bin/$1
    shift
    printf '#!/usr/bin/env bash\nexec%s\n' "$(printf ' %q' "$@")" >"$file"
    chmod +x "$file"
}
write_command jena java -XX:TieredStopAtLevel=1 -cp "$class_path" JenaParse
write_command rdf4j java -XX:TieredStopAtLevel=1 -cp "$class_path" Rdf4jParse
for engine in rdflib oxigraph virtuoso; do
    write_command "$engine" "$folder/venv/bin/python" -B "$here/${engine}_parse.py"
done
