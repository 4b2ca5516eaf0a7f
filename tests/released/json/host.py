query = "SELECT ?o { ?s <http://w.example/p> ?o }"
