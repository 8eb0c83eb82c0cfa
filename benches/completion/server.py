"""Just enough of an editor to ask a language server for completions."""

import json
import subprocess
from typing import Any

SETTINGS: dict[str, Any] = {
    "yaml": {
        "completion": True,
        "schemaStore": {"enable": False},
        "kubernetesCRDStore": {"enable": False},
    },
    "[yaml]": {"editor.tabSize": 2},
}
CAPABILITIES = {
    "textDocument": {"completion": {"completionItem": {"snippetSupport": True}}},
    "workspace": {"configuration": True},
}


class Server:
    def __init__(self, command: list[str], root: str) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        )
        self.last_id = 0
        options = {"schemaStore": False, "handledSchemaProtocols": ["file"]}
        self.request(
            "initialize",
            {
                "rootUri": root,
                "capabilities": CAPABILITIES,
                "initializationOptions": options,
            },
        )
        self.send(method="initialized", params={})

    def complete(self, uri: str, text: str, line: int, column: int) -> list[Any]:
        document = {
            "uri": uri,
            "languageId": uri.rsplit(".")[-1],
            "version": 1,
            "text": text,
        }
        self.send(method="textDocument/didOpen", params={"textDocument": document})
        at = {
            "textDocument": {"uri": uri},
            "position": {"line": line, "character": column},
        }
        result = self.request("textDocument/completion", at) or []
        return list(result["items"] if isinstance(result, dict) else result)

    def request(self, method: str, params: Any) -> Any:
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        while True:
            message = self.receive()
            if "method" not in message:
                return message.get("result")
            if "id" in message:
                asked = (message.get("params") or {}).get("items", [])
                answers = [SETTINGS.get(item.get("section"), {}) for item in asked]
                self.send(id=message["id"], result=answers)

    def send(self, **message: Any) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Any:
        assert self.process.stdout
        length = 0
        while header := self.process.stdout.readline().strip():
            if header.lower().startswith(b"content-length:"):
                length = int(header.split(b":")[1])
        return json.loads(self.process.stdout.read(length))
