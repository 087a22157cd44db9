"""Settings, from `LUYS_` environment variables or a `.env` file."""

import re
from pathlib import Path
from typing import Literal, Self

from platformdirs import user_data_path
from pydantic import Field, SecretStr, ValidationInfo, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="LUYS_", env_file=".env", env_ignore_empty=True, extra="ignore", hide_input_in_errors=True
    )

    data_dir: Path = Field(default_factory=lambda: user_data_path("luys"))
    database_url: str = Field(default="", repr=False)
    utility_name: str = "Luys"
    rescue_phone: str = "112 / 911"
    emergency_phone: str | None = None
    support_phone: str | None = None
    public_url: str | None = Field(default=None, pattern=r"^https?://")
    trusted_proxies: int = Field(default=0, ge=0)
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"

    telegram_token: SecretStr | None = None
    telegram_api_url: str | None = Field(default=None, pattern=r"^https?://")
    telegram_webhook_url: str | None = Field(default=None, pattern=r"^https?://")
    telegram_webhook_secret: SecretStr | None = None
    telegram_take_over: bool = False
    telegram_payment_token: SecretStr | None = None
    telegram_messages_per_second: int = Field(default=30, ge=1)

    kannel_url: str | None = Field(default=None, pattern=r"^https?://")
    kannel_user: str | None = None
    kannel_password: SecretStr | None = None
    kannel_callback_url: str | None = Field(default=None, pattern=r"^https?://")
    sms_sender: str | None = None
    sms_inbound_key: SecretStr | None = None
    sms_per_second: int = Field(default=30, ge=1)

    smtp_url: SecretStr | None = None
    mail_from: str | None = None
    emails_per_second: int = Field(default=5, ge=1)

    s3_url: str | None = None
    s3_access_key: str | None = Field(default=None, validate_default=True)
    s3_secret_key: SecretStr | None = Field(default=None, validate_default=True)
    s3_region: str = Field(default="us-east-1", pattern=r"^[A-Za-z0-9-]+$")

    webhooks: SecretStr | None = None  # JSON; see `core.services.events.webhooks.Receiver`

    @field_validator("s3_url")
    @classmethod
    def _names_a_bucket(cls, url: str | None) -> str | None:
        if url and not re.fullmatch(r"https?://[^/@?#\s]+(/[\w.-]+)+/?", url, re.ASCII):
            raise ValueError("it must look like https://HOST/BUCKET or https://HOST/BUCKET/FOLDER")
        return url

    @field_validator("s3_access_key", "s3_secret_key")
    @classmethod
    def _goes_with_the_bucket(cls, key: object, info: ValidationInfo) -> object:
        if bool(key) != bool(info.data.get("s3_url")):
            raise ValueError("set LUYS_S3_URL and both of its keys, or none of them")
        return key

    @model_validator(mode="after")
    def _default_database(self) -> Self:
        if not self.database_url:
            self.database_url = f"sqlite:///{self.data_dir / 'luys.sqlite3'}"
        return self

    @property
    def photo_dir(self) -> Path:
        return self.data_dir / "photos"
