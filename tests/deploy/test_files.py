"""What can be told of the container files without running them."""

import ipaddress
import os
import re
import subprocess
import tomllib

import pytest

from core.settings import Settings
from tests.deploy.files import VARIABLE, compose, example_variables, read
from tests.deploy.stack import REPLICAS
from tests.support.outside import CHECKOUT

SERVICES = compose()["services"]
SETTINGS = {f"LUYS_{name.upper()}" for name in Settings.model_fields}
SECRET = re.compile("PASSWORD|SECRET|TOKEN|KEY")


@pytest.mark.parametrize("path", ["Dockerfile", "deploy/kannel/Dockerfile"])
def test_an_image_does_not_run_as_root(path):
    assert re.findall(r"^USER (.*)", read(path).rpartition("\nFROM ")[2], re.M) == ["10001:10001"]


def test_the_build_gets_what_the_wheel_and_the_image_need_and_nothing_else():
    project = tomllib.loads(read("pyproject.toml"))
    needed = {
        *project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"],
        *project["project"]["license-files"],
        project["project"]["readme"],
        *("pyproject.toml", "requirements.lock"),
        *re.findall(r"deploy/\w+", read("Dockerfile")),
    }
    rules = [line for line in read(".dockerignore").splitlines() if not line.startswith("#")]
    assert rules[0] == "*"
    assert {rule[1:] for rule in rules if rule.startswith("!")} == needed
    assert [path for path in needed if not (CHECKOUT / path).exists()] == []


def test_no_secret_has_a_default():
    assert set(example_variables().values()) == {""}
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            if SECRET.search(name):
                _, kind, fallback = VARIABLE.fullmatch(value).groups()
                assert kind == "?" or not fallback, name
    assert "${POSTGRES_PASSWORD:?" in SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"]


def test_kannel_refuses_to_start_without_its_secrets():
    variables = os.environ | {"LUYS_KANNEL_USER": "luys", "LUYS_KANNEL_PASSWORD": ""}
    done = subprocess.run([CHECKOUT / "deploy/kannel/start"], env=variables, capture_output=True, text=True)
    assert (done.returncode, done.stderr.split()[0]) == (1, "LUYS_KANNEL_PASSWORD")


def test_every_setting_named_is_real_and_every_real_one_is_in_the_manual():
    for path in ("docker-compose.yml", "Dockerfile", "deploy/example.env", "deploy/kannel/start"):
        assert set(re.findall(r"LUYS_\w+", read(path))) <= SETTINGS, path
    assert set(re.findall(r"LUYS_\w+", read("docs/running.md"))) == SETTINGS | {"LUYS_CLI_LANGUAGE"}


def test_services_start_in_order_and_each_that_lasts_is_checked():
    for name, service in SERVICES.items():
        assert ("restart" in service) == ("healthcheck" in service) == (name not in ("migrate", "tools"))
        for other, need in service.get("depends_on", {}).items():
            lasts = "restart" in SERVICES[other]
            assert need["condition"] == ("service_healthy" if lasts else "service_completed_successfully")
    waits_for = {name: set(service.get("depends_on", ())) for name, service in SERVICES.items()}
    assert [waits_for[name] for name in ("migrate", *REPLICAS)] == [{"postgres"}, {"migrate"}, {"migrate"}]
    assert SERVICES["kannel"]["profiles"] == ["kannel"]


def test_only_the_proxy_is_published_and_its_private_port_stays_on_the_host():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["proxy"]
    filled = compose({"POSTGRES_PASSWORD": "x", "LUYS_PUBLIC_URL": "https://luys.example"})
    assert filled["services"]["proxy"]["ports"] == ["443:8443", "127.0.0.1:8081:8081"]


def test_the_replicas_share_their_photos_and_have_addresses_that_nothing_else_can_get():
    [network] = compose()["networks"]["default"]["ipam"]["config"]
    for name in REPLICAS:
        service = SERVICES[name]
        assert service["volumes"] == [f"photos:{service['environment']['LUYS_DATA_DIR']}"]
        address = ipaddress.ip_address(service["networks"]["default"]["ipv4_address"])
        assert address in ipaddress.ip_network(network["subnet"])
        assert address not in ipaddress.ip_network(network["ip_range"])
