"""Prints, as JSON, the messages, enums and calls of Spark Connect that the installed PySpark was built with."""

import json
from typing import Any

from google.protobuf.descriptor_pb2 import DescriptorProto, FieldDescriptorProto, FileDescriptorProto
from google.rpc import error_details_pb2, status_pb2
from pyspark.sql.connect.proto import base_pb2

messages: dict[str, Any] = {}
enums: dict[str, Any] = {}
calls: dict[str, Any] = {}


def short(name: str) -> str:
    return name.removeprefix(".").removeprefix("spark.connect.")


def type_of(field: Any) -> str:
    return short(field.type_name) or str(FieldDescriptorProto.Type.Name(field.type)).removeprefix("TYPE_").lower()


def describe(field: Any, entries: dict[str, Any]) -> list[Any]:
    entry = entries.get(field.type_name.split(".")[-1])
    if entry:
        return [field.number, type_of(entry.field[1]), "map" if type_of(entry.field[0]) == "string" else "other map"]
    if field.label == FieldDescriptorProto.LABEL_REPEATED:
        return [field.number, type_of(field), "repeated"]
    if field.HasField("oneof_index"):
        return [field.number, type_of(field), "optional" if field.proto3_optional else "oneof"]
    return [field.number, type_of(field)]


def add_message(message: DescriptorProto, prefix: str) -> None:
    name = short(f"{prefix}.{message.name}")
    entries = {nested.name: nested for nested in message.nested_type if nested.options.map_entry}
    messages[name] = {field.name: describe(field, entries) for field in message.field}
    for enum in message.enum_type:
        enums[f"{name}.{enum.name}"] = {value.name: value.number for value in enum.value}
    for nested in message.nested_type:
        add_message(nested, name)


def add_file(descriptor: Any) -> None:
    file = FileDescriptorProto.FromString(descriptor.serialized_pb)
    for message in file.message_type:
        add_message(message, file.package)
    for service in file.service:
        for method in service.method:
            calls[f"/{file.package}.{service.name}/{method.name}"] = {
                "request": short(method.input_type),
                "response": short(method.output_type),
                "requestStream": method.client_streaming,
                "responseStream": method.server_streaming,
            }
    for dependency in descriptor.dependencies:
        add_file(dependency)


for module in (base_pb2, status_pb2, error_details_pb2):
    add_file(module.DESCRIPTOR)
print(json.dumps({"messages": messages, "enums": enums, "calls": calls}))
