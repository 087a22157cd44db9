"""A bucket of S3-compatible storage. Its calls block."""

import base64
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

CONNECTIONS = 8


class BucketUnavailable(OSError):
    """Raised when the bucket does not answer, or refuses. It says why, and holds no key."""


class Bucket:
    """Objects under `https://host/bucket/folder`, reached with the keys given and no others."""

    def __init__(self, url: str, *, access_key: str, secret_key: str, region: str) -> None:
        # Imported here: it is slow, and the folder needs none of it.
        from botocore.config import Config
        from botocore.credentials import CredentialResolver
        from botocore.session import Session

        self.url = url
        parts = urlsplit(url)
        self._name, _, folder = parts.path.strip("/").partition("/")
        self._prefix = folder and f"{folder}/"
        # The machine's AWS profiles, files and instance role are not Luys's to use.
        fixed = {"profile": None, "config_file": os.devnull, "credentials_file": os.devnull}
        session = Session({name: (None, None, value, None) for name, value in fixed.items()})
        session.set_config_variable("csm_enabled", False)
        session.register_component("credential_provider", CredentialResolver([]))
        config = Config(
            defaults_mode="standard",  # "auto" would ask the instance's metadata for its region.
            signature_version="s3v4",
            s3={"addressing_style": "path"},
            connect_timeout=5,
            read_timeout=20,
            retries={"mode": "standard", "total_max_attempts": 2},
            max_pool_connections=CONNECTIONS,
            # Not every server knows Amazon's newer checksums. All know Content-MD5.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        try:
            self._client = session.create_client(
                "s3",
                endpoint_url=f"{parts.scheme}://{parts.netloc}",
                region_name=region,
                aws_access_key_id=access_key,
                aws_secret_access_key=secret_key,
                verify=os.environ.get("SSL_CERT_FILE") or True,
                config=config,
            )
        except ValueError as error:
            raise BucketUnavailable(f"{url}: {error}") from None

    def put(self, name: str, content: bytes) -> None:
        checksum = base64.b64encode(hashlib.md5(content, usedforsecurity=False).digest()).decode()
        with self._asking():
            self._client.put_object(**self._object(name), Body=content, ContentMD5=checksum)

    def get(self, name: str) -> bytes | None:
        with self._asking(unless="NoSuchKey"):
            return bytes(self._client.get_object(**self._object(name))["Body"].read())
        return None

    def has(self, name: str) -> bool:
        with self._asking(unless="404"):
            self._client.head_object(**self._object(name))
            return True
        return False

    def remove(self, name: str) -> None:
        with self._asking(unless="NoSuchKey"):
            self._client.delete_object(**self._object(name))

    def names(self) -> Iterator[str]:
        with self._asking():
            pages = self._client.get_paginator("list_objects_v2")
            for page in pages.paginate(Bucket=self._name, Prefix=self._prefix):
                yield from (each["Key"].removeprefix(self._prefix) for each in page.get("Contents", ()))

    def _object(self, name: str) -> dict[str, Any]:
        return {"Bucket": self._name, "Key": self._prefix + name}

    @contextmanager
    def _asking(self, *, unless: str | None = None) -> Iterator[None]:
        """Raises `BucketUnavailable` for every failure but the error code named.

        It has no `__cause__`, or a refused connection would be taken for the database's.
        """
        from botocore.exceptions import BotoCoreError, ClientError

        try:
            yield
        except ClientError as error:
            answer = error.response.get("Error", {})
            if answer.get("Code") != unless:
                raise BucketUnavailable(
                    f"{self.url}: {answer.get('Code')}: {answer.get('Message')}"
                ) from None
        except BotoCoreError as error:
            raise BucketUnavailable(f"{self.url}: {str(error).splitlines()[0]}") from None
