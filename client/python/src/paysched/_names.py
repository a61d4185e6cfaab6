"""The names behind an instance's ids."""

from __future__ import annotations

from paysched import v1


def activity_names(instance: v1.Instance) -> dict[str, str]:
    return {activity.id: activity.name or activity.id for activity in instance.activities}


def package_names(instance: v1.Instance) -> dict[str, str]:
    """Returns each package's name after those of its parents, as in "Block A / Level 1"."""
    packages = {package.id: package for package in instance.packages}

    def full_name(id: str) -> str:
        path: dict[str, str] = {}
        while id in packages and id not in path:  # Only the server refuses a circle.
            path[id] = packages[id].name or id
            id = packages[id].parent
        return " / ".join(reversed(path.values()))

    return {id: full_name(id) for id in packages}
