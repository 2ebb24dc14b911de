"""`bitloom lsp` and `bitloom dap` on messages that no real client sends. Real clients drive them in editors/."""
import json
import re
import subprocess

from harness import BIN, CommandTest

URI = "file:///p.b"
START = {"line": 0, "character": 0}


def framed(message):
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def notice(method, **params):
    return {"jsonrpc": "2.0", "method": method, "params": params}


def request(method, id=1, **params):
    return {**notice(method, **params), "id": id}


def opening(text):
    return notice("textDocument/didOpen", textDocument={"uri": URI, "languageId": "", "version": 0, "text": text})


def change(version, *changes):
    return notice("textDocument/didChange", textDocument={"uri": URI, "version": version}, contentChanges=changes)


def hover(id=1, position=START):
    return request("textDocument/hover", id, textDocument={"uri": URI}, position=position)


class Servers(CommandTest):
    def talk(self, command, *messages, raw=b"", status=0):
        ran = self.bitloom(command, stdin=raw + b"".join(map(framed, messages)))
        self.assertEqual((ran.returncode, ran.stderr), (status, ""))
        return [json.loads(body) for body in re.split(rb"Content-Length: \d+\r\n\r\n", ran.stdout)[1:]]

    def session(self, *messages):
        """The replies to what comes between a proper start and a proper end."""
        replies = self.talk("lsp", request("initialize", 0), *messages, request("shutdown", "end"), notice("exit"))
        self.assertEqual(replies[-1], {"jsonrpc": "2.0", "id": "end", "result": None})
        return replies[1:-1]

    def test_a_malformed_message_gets_the_protocols_error(self):
        deep = b"[" * 200_000 + b"]" * 200_000
        for message, id, code in [
            (b"{", None, -32700), (b"", None, -32700), (b'"\xff"', None, -32700), (b"1e999", None, -32700),
            ([], None, -32600), (deep, None, -32600), ({"id": 7}, 7, -32600), ({"id": 7, "method": "x"}, 7, -32600),
            (request("shutdown", [1]), None, -32600), (request("initialize"), 1, -32600),
            (request("fly", "a"), "a", -32601), (request("$/fly"), 1, -32601),
            (request("textDocument/hover"), 1, -32602), (hover(position={"line": -1, "character": 0}), 1, -32602),
            (request("textDocument/hover", textDocument={"uri": "file:///other.b"}, position=START), 1, -32602),
            (b'{"jsonrpc": "2.0", "id": 1, "method": "textDocument/hover", "params": %s}' % deep, 1, -32602),
        ]:
            with self.subTest(str(message)[:80]):
                _, reply = self.session(opening("+"), message)
                self.assertEqual((reply["id"], reply["error"]["code"]), (id, code))

    def test_the_next_message_is_found_after_a_bad_header(self):
        for raw in (b"Content-Length: x\r\n\r\n{}", b"Length: 2\r\n\r\n{}", b"Content-Length: 99999999999\r\n\r\n"):
            error, reply = self.talk("lsp", request("initialize"), raw=raw, status=1)
            self.assertEqual((error["error"]["code"], reply["result"]["serverInfo"]["name"]), (-32700, "bitloom"))

    def test_requests_out_of_turn(self):
        replies = self.talk("lsp", hover(), opening("["), request("initialize"), request("shutdown"), hover())
        self.assertEqual([reply.get("error", {}).get("code") for reply in replies], [-32002, None, None, -32600])
        self.assertEqual(self.talk("lsp", notice("exit"), request("initialize"), status=1), [])

    def test_a_malformed_edit_changes_nothing(self):
        malformed = change(1, {"text": "-"}, {"range": {}, "text": ""})
        replies = self.session(opening("+"), malformed, notice("$/x"), hover())
        [complaint] = [reply for reply in replies if reply.get("method") == "window/logMessage"]
        self.assertIn("`line` is missing", complaint["params"]["message"])
        self.assertIn("adds 1", replies[-1]["result"]["contents"]["value"])

    def test_half_a_surrogate_pair_is_one_unit(self):
        [published] = self.session(opening("\ud83d \\ud83d😀["))
        self.assertEqual(published["params"]["diagnostics"][0]["range"]["start"], {"line": 0, "character": 10})

    def test_work_that_is_overtaken_or_cancelled_is_dropped(self):
        typing = [change(n, {"range": {"start": START, "end": START}, "text": "]"}) for n in range(1, 101)]
        messages = self.session(opening("+>" * 1_000_000), *typing, hover())
        published = [message for message in messages if "id" not in message]
        self.assertLess(len(published), 50)
        self.assertEqual(published[-1]["params"]["version"], 100)
        self.assertIn("`]` has no `[`", published[-1]["params"]["diagnostics"][0]["message"])
        self.assertEqual(["result" in message for message in messages if "id" in message], [True])

        replies = self.session(opening("+>" * 1_000_000), hover(), notice("$/cancelRequest", id=1))
        self.assertEqual([reply["error"]["code"] for reply in replies if "id" in reply], [-32800])

    def test_a_request_is_answered_for_its_own_text_though_an_edit_waits(self):
        replies = self.session(opening("+>" * 500_000), hover(), change(1, {"text": "-"}),
                               notice("$/cancelRequest", id=2))
        [answer] = [reply for reply in replies if "id" in reply]
        self.assertIn("adds 1", answer["result"]["contents"]["value"])

    def test_cr_and_lf_may_come_and_go_in_separate_edits(self):
        def edit(start, end, text):
            places = [{"line": line, "character": unit} for line, unit in (start, end)]
            return {"range": {"start": places[0], "end": places[1]}, "text": text}

        for text, edits, line in (("+[", [edit((0, 1), (0, 1), "\r"), edit((1, 0), (1, 0), "\n")], 1),
                                  ("+\n[", [edit((0, 1), (0, 1), "\r")], 1),
                                  ("\r+\n+", [edit((1, 0), (1, 1), ""), edit((1, 0), (1, 1), "[")], 1),
                                  ("+\r\n+\r+", [edit((0, 9), (0, 9), "-"), edit((2, 0), (2, 1), "[")], 2)):
            with self.subTest(text):
                published = self.session(opening(text), *(change(n, each) for n, each in enumerate(edits, 1)))[-1]
                self.assertEqual(published["params"]["diagnostics"][0]["range"]["start"], {**START, "line": line})

    def test_the_server_ends_with_the_process_that_the_client_names(self):
        with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as editor, subprocess.Popen(
                [BIN / "bitloom", "lsp", f"--clientProcessId={editor.pid}"], stdin=subprocess.PIPE,
                stdout=subprocess.PIPE, bufsize=0) as server:
            server.stdin.write(framed(request("initialize")))
            self.assertEqual(server.stdout.read(7), b"Content")
            editor.communicate()
            self.assertEqual(server.wait(60), 1)

    def test_the_adapter_outlives_malformed_messages(self):
        replies = self.talk("dap", b"{", [], {"seq": 1, "type": "request"},
                            {"seq": 2, "type": "request", "command": "setBreakpoints", "arguments": 5},
                            {"seq": 3, "type": "request", "command": "threads"})
        self.assertEqual([reply.get("event") for reply in replies[:2]], ["output", "output"])
        self.assertEqual([(reply["request_seq"], reply["success"]) for reply in replies[2:]],
                         [(1, False), (2, False), (3, True)])
