"""desk_replies.py OPENAPI FOLDER: holds the replies that desk.bash has kept to the desk's contract.

Those of the bank's side must be as the OpenAPI file says, and have no field that it lacks.
"""

import json
import re
import sys
from pathlib import Path

from jsonschema import Draft202012Validator


def closed(node):
    """The file lets later releases add fields. This one must have documented all of its own."""
    if isinstance(node, list):
        return [closed(item) for item in node]
    if not isinstance(node, dict):
        return node
    extra = {"additionalProperties": False} if node.get("type") == "object" else {}
    return {**extra, **{key: closed(value) for key, value in node.items()}}


def documented(api, method, path, status):
    for template, item in api["paths"].items():
        if re.fullmatch(template.replace("{case}", "[^/]+"), path) and method.lower() in item:
            response = item[method.lower()]["responses"][status]
            name = response.get("$ref", "").rpartition("/")[2]
            return api["components"]["responses"].get(name, response)["content"]
    return None


def check(api, request):
    side, method, path = request.read_text().split()
    lines = request.with_suffix(".head").read_text().strip().splitlines()
    status = lines[0].split()[1]
    headers = [(name.lower(), value) for name, value in (line.split(": ", 1) for line in lines[1:])]
    assert len(dict(headers)) == len(headers), headers
    headers = dict(headers)
    assert headers["cache-control"] == "no-store"
    assert headers.get("access-control-allow-origin") == (None if side == "bank" else "*")
    assert ("retry-after" in headers) == (status in ("429", "503"))

    content = documented(api, method, path, status) if side == "bank" else None
    if not content and int(status) < 400:
        return
    content = content or {"application/problem+json":
                          {"schema": {"$ref": "#/components/schemas/Problem"}}}
    kind = headers["content-type"]
    body = request.with_suffix(".body").read_text()
    value = json.loads(body) if kind.endswith("json") else body
    schema = {**content[kind]["schema"], "components": api["components"]}
    Draft202012Validator(schema).validate(value)
    assert int(status) < 400 or value["status"] == int(status)


def main(openapi, folder):
    api = closed(json.loads(Path(openapi).read_text()))
    for request in Path(folder).glob("*.request"):
        try:
            check(api, request)
        except Exception:
            print(request.read_text(), request.with_suffix(".head").read_text(), file=sys.stderr)
            raise


if __name__ == "__main__":
    main(*sys.argv[1:])
