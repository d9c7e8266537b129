"""All the Python code of one run: the scenario's own, and what a program gives."""

import os
from typing import Any

from . import _source
from ._policy_files import FilePolicy, Importer
from ._types import KeyedPolicy, Listing, Measure, PicklableScenario, Policy, Task


class Code:
    """A scenario with its Python policies and measures. A worker process has a copy.

    `kept` is the code of a result folder: its listings, and where its modules are laid out.
    """

    def __init__(
        self,
        scenario: PicklableScenario,
        policies: dict[str, Policy],
        measures: dict[str, Measure],
        kept: tuple[list[Listing], str] | None = None,
    ) -> None:
        self._arguments = scenario, policies, measures, kept
        self.scenario, self._given, self.measures = scenario, dict(policies), dict(measures)
        self._importer = Importer()
        self._files = [
            {it[0]: FilePolicy._make(it) for it in variant}
            for variant in scenario._native.python_policies()
        ]
        try:
            self._import_kept(*kept or ([], ""))
            #: The policies of each variant, by name.
            self._policies = [self._import(files, kept and kept[1]) for files in self._files]
        except BaseException:
            self.close()
            raise

    def __reduce__(self) -> tuple[Any, ...]:
        return Code, self._arguments

    def close(self) -> None:
        self._importer.close()

    def _import_kept(self, listings: list[Listing], folder: str) -> None:
        for number, it in enumerate(listings):
            if not it.file and not it.lacks:
                path = os.path.join(folder, f"{it.role}-{number}.py")
                chosen: dict[str, Any] = self._given if it.role == "policy" else self.measures
                chosen[it.name] = self._importer.load(path, it.text, it.entry)

    def _import(self, files: dict[str, FilePolicy], folder: str | None) -> dict[str, Policy]:
        def load(it: FilePolicy) -> Any:
            path = os.path.join(folder or it.folder, os.path.basename(it.file))
            return self._importer.load(path, it.text, it.entry)

        return {
            name: load(it) for name, it in files.items() if name not in self._given
        } | self._given

    def policy(self, task: Task) -> Policy | None:
        """None stands for a built-in policy."""
        return self._policies[task.variant].get(task.policy)

    def policies(self) -> list[tuple[KeyedPolicy, str]]:
        """Each distinct policy with its parameters as JSON. The keys only tell them apart."""
        found: dict[tuple[str, int, str], KeyedPolicy] = {}
        for variant, (policies, files) in enumerate(zip(self._policies, self._files, strict=True)):
            for name, policy in policies.items():
                identity = name, id(policy), files[name].parameters if name in files else "{}"
                found.setdefault(identity, KeyedPolicy(name, [], str(len(found)), policy))
                found[identity].variants.append(variant)
        return [(policy, parameters) for (_, _, parameters), policy in found.items()]

    def replicate(self, task: Task, measure_keys: dict[str, str], verify: bool) -> str:
        """The record of one replication, as JSON."""
        measures = [(name, measure_keys[name], it) for name, it in self.measures.items()]
        return self.scenario._native.replicate(task, self.policy(task), measures, verify)

    def listings(self) -> list[Listing]:
        found: dict[tuple[str, ...], Listing] = {}
        for policy, parameters in self.policies():
            if policy.name in self._given:
                listing = _source.listing("policy", policy.name, policy.policy)
            else:
                it = self._files[policy.variants[0]][policy.name]
                listing = Listing("policy", it.name, it.file, it.entry, it.text)
            listing = found.setdefault((listing.name, listing.file, listing.entry), listing)
            listing.parameters += [parameters] * (parameters != "{}")
        measures = [_source.listing("measure", *entry) for entry in self.measures.items()]
        return [*found.values(), *measures, *self._importer.modules()]
