PREFIX : <http://w.example/>

INSERT DATA { GRAPH :g { :a :p 1, 2 } } ;
WITH :g
DELETE { ?s :p ?o }
INSERT { ?s :q ?o }
USING :h
WHERE {
  ?s :p ?o .
  FILTER (?o > 1)
} ;
DELETE WHERE {
  ?s :r ?o .
} ;
LOAD SILENT :a INTO GRAPH :g ;
COPY :g TO DEFAULT ;
DROP ALL
