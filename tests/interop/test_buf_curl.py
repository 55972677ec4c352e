"""buf curl, which is given no protos and learns the API by reflection."""
import base64
import json

from daemon_test import FOUR_PACKETS, DaemonTest

BUF_CURL = ("buf", "curl", "--protocol", "grpc", "--http2-prior-knowledge")


class BufCurlTests(DaemonTest):
    def test_reflection_lists_the_services(self) -> None:
        services = self.output_of(*BUF_CURL, "--list-services", self.addresses["grpc"]).split()

        self.assertLessEqual({f"opticalqueues.v1.{name}Service" for name in ("Bench", "Design", "Run")}, set(services))

    def test_the_daemon_is_healthy(self) -> None:
        self.assertEqual({"status": "SERVING"}, json.loads(self.call("grpc.health.v1.Health/Check", {})))

    def test_a_trace_is_streamed_in_and_its_record_exported(self) -> None:
        stream = self.call(
            "opticalqueues.v1.BenchService/StreamRun",
            {"start": {"run": {"bench": "demo", "trace": {}}}},
            {"arrivals": {"slots": [1, 1], "inputs": [1, 0]}},
            {"arrivals": {"slots": [0, 0], "inputs": [0, 1]}})
        started, _ = json.JSONDecoder().raw_decode(stream)
        request = {"id": started["started"]["id"], "files": ["FILE_KIND_PACKETS"]}

        export = self.call("opticalqueues.v1.RunService/ExportRun", request)

        self.assertEqual(FOUR_PACKETS, base64.b64decode(json.loads(export)["chunk"]["data"]).decode())

    def test_a_wrong_request_names_its_field(self) -> None:
        url = f"{self.addresses['grpc']}/opticalqueues.v1.BenchService/Hold"

        error = json.loads(self.attempt(*BUF_CURL, "--data", '{"bench": "demo", "delay": -1}', url).stderr)

        self.assertEqual(("invalid_argument", "google.rpc.BadRequest"), (error["code"], error["details"][0]["type"]))
        self.assertIn(b"\n\x05delay", base64.b64decode(error["details"][0]["value"] + "=="))

    def call(self, method: str, *requests: object) -> str:
        given = "\n".join(json.dumps(request) for request in requests)
        return self.output_of(*BUF_CURL, "--data", "@-", f"{self.addresses['grpc']}/{method}", given=given)
