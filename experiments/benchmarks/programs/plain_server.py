"""`python plain_server.py DIR PORT`: the handler that one would write by hand."""

import sys

import uvicorn
from fastapi import FastAPI

import sutra

program, app = sutra.load(sys.argv[1]), FastAPI()


@app.post("/route")
def route(row: dict[str, str]):
    return {"result": program.call("route", row["x"])}


uvicorn.run(app, host="127.0.0.1", port=int(sys.argv[2]), log_level="warning")
