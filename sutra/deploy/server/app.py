"""The HTTP side: reading a request within the limits, and wording its answer."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.responses import RedirectResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from sutra.base.diagnostics import Diagnostic, Location, RunError, SutraError, did_you_mean, printable, quantity
from sutra.deploy.server import schemas
from sutra.deploy.server.batching import Batcher
from sutra.deploy.server.limits import BODY_SECONDS, PADDING, RequestLimits
from sutra.deploy.server.routes import Route
from sutra.driver.results import json_text


class Service:
    """`app` is the ASGI application."""

    def __init__(self, routes: Mapping[str, Route], limits: RequestLimits, log: Callable[[Diagnostic], None]) -> None:
        self._routes, self._limits, self._log = routes, limits, log
        self._batcher, self._waiting = Batcher(limits.rows), 0
        program = next(iter(routes.values())).program
        self._steps = max(route.program.options.max_steps or 0 for route in routes.values()) or None
        signatures = {name: route.signature for name, route in routes.items()}
        document = schemas.openapi(program.unit.source.name, signatures, limits, self.stated_limits())

        self.app = FastAPI(title="Sutra", redoc_url=None)  # This title goes into HTML as it is.
        self.app.openapi = lambda: document  # type: ignore[method-assign]
        self.app.add_exception_handler(HTTPException, _refused)
        self.app.add_route("/", lambda request: RedirectResponse("docs"))
        self.app.add_route("/health", self._health)
        # One pattern for all, since a function's name may hold anything, braces and slashes too.
        self.app.add_route("/{name:path}", self._call, ["POST"])

    def stated_limits(self) -> list[str]:
        limits = self._limits
        stated = [f"{limits.body_bytes:,} bytes and {limits.rows:,} rows in a request", f"{limits.waiting:,} waiting"]
        return [*stated, f"{self._steps:,} steps in a loop"] if self._steps else stated

    async def _health(self, request: Request) -> Response:
        counts = {"waiting": self._waiting, "rows": self._batcher.rows, "batches": self._batcher.batches}
        return _answer({"status": "ok", **counts, "limits": asdict(self._limits) | {"steps": self._steps}})

    async def _call(self, request: Request) -> Response:
        name = request.path_params["name"]
        if name not in self._routes:
            raise HTTPException(404, f"there is no function '{name[:100]}'{did_you_mean(name[:100], self._routes)}")
        if self._waiting >= self._limits.waiting:
            message = f"the limit of {quantity(self._waiting, 'waiting request')} is reached (--max-waiting)"
            raise HTTPException(503, message, {"Retry-After": "1"})
        self._waiting += 1
        try:
            return await self._run(self._routes[name], await self._read(request))
        finally:
            self._waiting -= 1

    async def _read(self, request: Request) -> Any:
        body = bytearray()
        try:
            async with asyncio.timeout(BODY_SECONDS):
                async for chunk in request.stream():
                    body += chunk
                    if len(body) > self._limits.body_bytes:
                        raise HTTPException(413, f"the body is over {self._limits.body_bytes:,} bytes (--max-body)")
        except (TimeoutError, ClientDisconnect):
            raise HTTPException(408, f"the body did not come within {BODY_SECONDS} seconds") from None
        try:
            return json.loads(body or "{}")
        except (ValueError, RecursionError) as error:
            raise HTTPException(400, f"the body is not valid JSON: {error}") from None

    async def _run(self, route: Route, body: Any) -> Response:
        is_array = isinstance(body, list)
        if is_array and len(body) > self._limits.rows:
            raise HTTPException(413, f"{len(body):,} rows are over the limit of {self._limits.rows:,} (--max-rows)")
        try:
            rows = [self._arguments(route, row, number) for number, row in enumerate(body if is_array else [body])]
            results = await asyncio.wrap_future(self._batcher.submit(route, rows)) if rows else []
        except SutraError as error:
            return _answer(_described(error, body if is_array else None), 422)
        except HTTPException:
            raise
        except Exception as error:
            summary = printable(f"{type(error).__name__}: {error}"[:300])
            self._log(Diagnostic("error", f"internal error in '{printable(route.signature.name)}': {summary}"))
            raise HTTPException(500, "internal error; the server's log has more") from None
        answers = [{"result": result} for result in results]
        return _answer(answers if is_array else answers[0])

    def _arguments(self, route: Route, row: Any, number: int) -> list[Any]:
        names = [name for name, _ in route.signature.params]
        if not isinstance(row, dict) or row.keys() != set(names):
            given = f"has ({', '.join(row)[:200]})" if isinstance(row, dict) else "is not an object"
            raise RunError(
                f"'{route.signature.name}' takes an object of ({', '.join(names)}), but this {given}", row=number
            )
        arguments = [row[name] for name in names]
        if sum(map(_padded_size, arguments)) > (most := PADDING * self._limits.body_bytes):
            raise HTTPException(
                413, f"with its lists padded to the longest, a row has over {most:,} items (--max-body)"
            )
        return arguments


def _padded_size(value: Any) -> int:
    """The product of the greatest lengths at each level of nesting."""
    size, level = 1, [value]
    while level:
        size *= max((len(item) for item in level if isinstance(item, list | str)), default=1) or 1
        containers = (
            item.values() if isinstance(item, dict) else item for item in level if isinstance(item, list | dict)
        )
        level = [inner for container in containers for inner in container]
    return size


def _described(error: SutraError, rows: list[Any] | None) -> dict[str, Any]:
    """`rows` are those of a request that is an array."""
    message, row = (error.reason, error.row) if isinstance(error, RunError) else (error.message, None)
    place: Location | None = error.location
    described: dict[str, Any] = {"error": f"{place}: {message}" if place else message}
    if place and place.line:
        described |= {"file": place.file, "line": place.line, "column": place.column}
    if rows is not None and (row is not None or len(rows) == 1):
        described["row"] = row or 0
    return described


def _answer(content: Any, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    # Half of a surrogate pair, which JSON lets a client send, goes back as the same escape.
    return Response(json_text(content).encode(errors="backslashreplace"), status, headers, "application/json")


async def _refused(request: Request, error: Any) -> Response:
    return _answer({"error": error.detail}, error.status_code, error.headers)
