include Printf
