"""Usage: laspy_files.py OUT [FOLDER...]

Fills OUT with LAS and LAZ files: some that laspy writes, and links to those in the folders.
Beside each NAME it puts NAME.ply, which holds the values that laspy reads from it.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import laspy  # type: ignore[import-untyped]
import numpy as np
from laspy.vlrs.vlrlist import VLRList  # type: ignore[import-untyped]

LAST_FORMAT = {"1.1": 1, "1.2": 3, "1.3": 5, "1.4": 10}
# LAZ is compressed in chunks of 50,000 points.
SEVERAL_CHUNKS = 110_000


def random_cloud(
    random: np.random.Generator, version: str, point_format: int, count: int, *, extras: bool
) -> laspy.LasData:
    """Every byte of every record is random, so a field read from a wrong place shows."""
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales = 10.0 ** random.uniform(-4, 0, 3)
    header.offsets = random.uniform(-1e7, 1e7, 3)
    if extras:
        header.add_extra_dims(
            [laspy.ExtraBytesParams("echo", "u1"), laspy.ExtraBytesParams("normal", "3i2")]
        )
        header.vlrs.append(laspy.VLR("test", 1, "", random.bytes(301)))
        header.extra_vlr_bytes = b"pad"
    layout = header.point_format.dtype()
    records = np.frombuffer(random.bytes(count * layout.itemsize), layout).copy()
    cloud = laspy.LasData(header, laspy.PackedPointRecord(records, header.point_format))
    if extras and version == "1.4":
        cloud.evlrs = VLRList([laspy.VLR("test", 2, "", random.bytes(999))])
    return cloud


def random_clouds(random: np.random.Generator) -> Iterator[tuple[str, laspy.LasData]]:
    for version, last in LAST_FORMAT.items():
        for point_format in range(last + 1):
            for extras in (False, True):
                name = f"{version}_format_{point_format}{'_extras' if extras else ''}"
                yield name, random_cloud(random, version, point_format, 500, extras=extras)
    for version, point_format in (("1.2", 3), ("1.4", 7)):
        for count in (0, 1, SEVERAL_CHUNKS):
            cloud = random_cloud(random, version, point_format, count, extras=False)
            yield f"{version}_{count}_points", cloud


def write_as_1_0(cloud: laspy.LasData, path: Path) -> None:
    """laspy only reads 1.0, which is 1.1 with two bytes of signature before the points."""
    minor_version_at = 25
    cloud.header.extra_vlr_bytes = b"\xdd\xcc"
    cloud.write(path)
    with path.open("r+b") as file:
        file.seek(minor_version_at)
        file.write(b"\0")


def write_reference(path: Path) -> None:
    cloud = laspy.read(path)
    names = ["x", "y", "z", "intensity"]
    if "red" in cloud.point_format.dimension_names:
        names += ["red", "green", "blue"]
    properties = "".join(f"property double {name}\n" for name in names)
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(cloud)}\n{properties}"
    values = np.column_stack([np.asarray(cloud[name]) for name in names]).astype("<f8")
    Path(f"{path}.ply").write_bytes(f"{header}end_header\n".encode() + values.tobytes())


def main(out: Path, folders: list[Path]) -> None:
    seed = int(os.environ.get("PRU_SEED", "1"))
    print(f"PRU_SEED={seed}")
    for name, cloud in random_clouds(np.random.default_rng(seed)):
        for suffix in (".las", ".laz"):
            cloud.write(out / f"{name}{suffix}")
            if name.startswith("1.1"):
                write_as_1_0(cloud, out / f"1.0{name[3:]}{suffix}")
    for number, folder in enumerate(folders):
        for path in folder.glob("*.[lL][aA][sSzZ]"):
            (out / f"folder_{number}_{path.stem}{path.suffix.lower()}").symlink_to(path.resolve())
    for path in sorted(out.iterdir()):
        write_reference(path)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(folder) for folder in sys.argv[2:]])
