"""A TCP relay to the tests' own server, which can hang as a bad network does: it takes what is sent, and says nothing."""

import socket
import threading
import time
from contextlib import suppress

from scripts.harness import wait_until


class Cable:
    """A connection that was open at any time during a hang stays dead, as behind a router that has restarted."""

    def __init__(self, server_port):
        self._server_port = server_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = [self._listener]
        self._hangs = 0
        self._is_hanging = False
        self._unanswered = set()  # the connections to the server on which it has been sent more than it has answered
        self._last_passed_at = 0
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def hang(self):
        self._hangs += 1
        self._is_hanging = True

    def mend(self):
        self._is_hanging = False

    def wait_until_quiet(self):
        """Wait until the server has answered all that reached it, and the browser has had time to read that."""
        called_at = time.monotonic()
        wait_until(lambda: not self._unanswered and time.monotonic() > max(called_at, self._last_passed_at) + 0.2)

    def close(self):
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _address = self._listener.accept()
                server = socket.create_connection(("127.0.0.1", self._server_port))
                self._sockets += [browser, server]
                hangs_before = None if self._is_hanging else self._hangs
                for source, target in [(browser, server), (server, browser)]:
                    threading.Thread(target=self._relay, args=(source, target, hangs_before), daemon=True).start()

    def _note_passing(self, source, target):
        self._last_passed_at = time.monotonic()
        self._unanswered.discard(source)
        if target.getpeername()[1] == self._server_port:
            self._unanswered.add(target)

    def _relay(self, source, target, hangs_before):
        with suppress(OSError):
            while data := source.recv(65536):
                if hangs_before == self._hangs:
                    self._note_passing(source, target)
                    target.sendall(data)
            if hangs_before == self._hangs:
                target.shutdown(socket.SHUT_WR)
        self._unanswered.discard(source)
