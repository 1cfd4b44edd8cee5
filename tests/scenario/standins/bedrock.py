"""Bedrock's ApplyGuardrail, held to botocore's own service model and signer. No botocore client is ever made."""

import json
import re
from typing import Any

from botocore.auth import SigV4Auth
from botocore.awsrequest import AWSRequest
from botocore.credentials import Credentials
from botocore.loaders import Loader
from botocore.model import ServiceModel
from botocore.serialize import create_serializer
from botocore.validate import validate_parameters

from standins.server import Reply, Request

MODEL = ServiceModel(Loader().load_service_model("bedrock-runtime", "service-2"))
OPERATION: Any = MODEL.operation_model("ApplyGuardrail")
ERROR_STATUSES = {shape.name: shape.metadata["error"]["httpStatusCode"] for shape in OPERATION.error_shapes}
REQUEST_ID = "0f0e0d0c-0b0a-4908-8706-050403020100"


def check_enums(value: Any, shape: Any) -> None:
    """botocore's validator leaves these to the service."""
    if shape.type_name == "structure":
        for name, member in value.items():
            check_enums(member, shape.members[name])
    elif shape.type_name == "list":
        for item in value:
            check_enums(item, shape.member)
    elif "enum" in shape.metadata:
        assert value in shape.enum


def check_request(request: Request, guardrail: str, version: str) -> None:
    """It must be just what botocore would send for the same content."""
    parameters = {"guardrailIdentifier": guardrail, "guardrailVersion": version, **request.json}
    check_enums(parameters, OPERATION.input_shape)
    expected = create_serializer(MODEL.protocol).serialize_to_request(parameters, OPERATION)
    assert request.path == expected["url_path"]
    assert request.json == json.loads(expected["body"])
    assert request.headers["content-type"] == expected["headers"]["Content-Type"]
    assert [block["text"]["qualifiers"] for block in request.json["content"]].count(["guard_content"]) == 1


def check_signature(request: Request, credentials: Credentials, region: str) -> None:
    """Sign the same request, at the same time, with botocore."""
    names = re.findall(r"SignedHeaders=([^,]+)", request.headers["authorization"])[0].split(";")
    assert {"host", "x-amz-date"} <= set(names)
    assert request.headers.get("x-amz-security-token") == credentials.token
    assert ("x-amz-security-token" in names) == bool(credentials.token)
    url = f"http://{request.headers['host']}{request.path}"
    copy = AWSRequest("POST", url, {name: request.headers[name] for name in names}, request.body)
    copy.context["timestamp"] = request.headers["x-amz-date"]
    signer = SigV4Auth(credentials, MODEL.signing_name, region)
    signature = signer.signature(signer.string_to_sign(copy, signer.canonical_request(copy)), copy)
    assert request.headers["authorization"] == (
        f"AWS4-HMAC-SHA256 Credential={signer.scope(copy)}, SignedHeaders={';'.join(names)}, Signature={signature}"
    )


def translation(premises: list[str], claims: list[str], **more: Any) -> Any:
    def statements(logic: list[str]) -> Any:
        return [{"logic": text, "naturalLanguage": text} for text in logic]

    return {"premises": statements(premises), "claims": statements(claims), "confidence": 1.0, **more}


def reply(findings: list[Any], units: int = 1, action: str = "NONE") -> Reply:
    usage = dict.fromkeys(OPERATION.output_shape.members["usage"].required_members, 0)
    body = {
        "usage": {**usage, "automatedReasoningPolicyUnits": units},
        "action": action,
        "outputs": [],
        "assessments": [{"automatedReasoningPolicy": {"findings": findings}}],
    }
    validate_parameters(body, OPERATION.output_shape)
    check_enums(body, OPERATION.output_shape)
    return Reply(json.dumps(body), headers={"Content-Type": "application/json", "x-amzn-RequestId": REQUEST_ID})


def error(name: str, message: str) -> Reply:
    return Reply(json.dumps({"message": message}), ERROR_STATUSES[name], {"x-amzn-ErrorType": name})
