"""Stand-ins for the paid cloud verifiers, on loopback. They follow the vendors' documents; no live service is used."""

from standins.server import Reply, Request, StandIn

__all__ = ["Reply", "Request", "StandIn"]
