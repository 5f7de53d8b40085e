"""A solver that is wrong on purpose: it adds the sensor that tells most vertices apart, and never
looks back. Usage: python greedy_solver.py GRAPH.gr K
"""

import sys


def read_pace(path: str) -> dict[int, list[int]]:
    with open(path) as file:
        header, *edges = (line.split() for line in file)
    neighbours: dict[int, list[int]] = {v: [] for v in range(1, int(header[2]) + 1)}
    for u, v in edges:
        neighbours[int(u)].append(int(v))
        neighbours[int(v)].append(int(u))
    return neighbours


def distances(neighbours: dict[int, list[int]], sensor: int, k: float) -> dict[int, int]:
    found = {sensor: 0}
    queue = [sensor]
    for u in queue:
        for v in neighbours[u]:
            if v not in found and found[u] < k:
                found[v] = found[u] + 1
                queue.append(v)
    return found


def main() -> None:
    neighbours, k = read_pace(sys.argv[1]), float(sys.argv[2])
    seen = {sensor: distances(neighbours, sensor, k) for sensor in neighbours}

    def told_apart(sensors: list[int]) -> int:
        return len({tuple(seen[s].get(v) for s in sensors) for v in neighbours})

    chosen: list[int] = []
    while told_apart(chosen) < len(neighbours):
        chosen.append(max(neighbours, key=lambda sensor: told_apart([*chosen, sensor])))
    print(len(chosen))
    print(*chosen)


if __name__ == "__main__":
    main()
