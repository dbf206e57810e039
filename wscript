# SPDX-License-Identifier: GPL-2.0-or-later
"""The build as contrib/bd-ris under waf, for ns-3.35. Its settings come from CMakeLists.txt."""

import re
from pathlib import Path

from waflib import Logs, TaskGen

PACKAGES = {
    "eigen3": "Eigen (package libeigen3-dev)",
    "gsl": "GSL (package libgsl-dev)",
    "sqlite3": "SQLite (package libsqlite3-dev)",
    "libxml-2.0": "libxml2 (package libxml2-dev)",
}
USE = ["BD_RIS_" + re.sub(r"\W", "_", package).upper() for package in PACKAGES]
# As in utils/cmake/formats.cmake: the name, a header, the ways to link that are tried, the source
# file in io/detail that uses the library, what is lost without it, and its package.
OPTIONAL = [
    ("ICONV", "iconv.h", [["iconv"], []], "encoding", "text that is not UTF-8", "libc6-dev"),
    ("ZLIB", "zlib.h", [["z"]], "compression", "gzip and .npz files", "zlib1g-dev"),
    ("MATIO", "matio.h", [["matio"]], "mat", "MAT-files", "libmatio-dev"),
    ("TOML", "toml++/toml.h", [[]], "toml", "scene files", "libtomlplusplus-dev"),
]
FOLDERS = ["model", "io", "helper", "program"]
CORE = re.compile(r"model/(math|design|circuit|estimation)/")


def setting(bld, name):
    """Return the words of CMakeLists.txt's set(bd_ris_NAME ...)."""
    text = Path(bld.path.abspath(), "CMakeLists.txt").read_text()
    value = re.search(rf"set\(bd_ris_{name}\s([^)]*)\)", text)[1]
    return re.findall(r"[\w.-]+", value.replace("${lib", ""))


def files(bld, *patterns):
    """Return what matches the patterns, relative to the module's folder."""
    root = Path(bld.path.abspath())
    return sorted(str(path.relative_to(root)) for each in patterns for path in root.glob(each))


def optional_modules(bld, name):
    """Return the modules that a program or a suite needs besides the library's."""
    modules = []
    if re.search("-(wifi|isac)(-|$)", name):
        modules += setting(bld, "wifi_modules")
    if re.search("-lte(-|$)", name):
        modules += setting(bld, "lte_modules")
    if re.search("-packet(-|$)", name):
        modules += setting(bld, "packet_modules")
    return modules


def enabled_modules(bld):
    """Return ns-3's enabled modules with their dependencies, which waf adds only later."""
    found = set()
    waiting = list(bld.env.NS3_ENABLED_MODULES)
    while waiting:
        module = waiting.pop()
        if module.startswith("ns3-") and module not in found:
            found.add(module)
            waiting += bld.get_tgen_by_name(module).use
    return {module[len("ns3-") :] for module in found}


def configure_optional_libraries(conf):
    for name, header, ways, _, lost, package in OPTIONAL:
        store = "BD_RIS_" + name
        # An empty define_name keeps waf from defining a macro for the whole tree.
        check = {"header_name": header, "uselib_store": store, "define_name": ""}
        conf.env["HAVE_" + store] = any(
            conf.check_cxx(lib=libraries, mandatory=False, **check) for libraries in ways
        )
        if not conf.env["HAVE_" + store]:
            Logs.warn(f"Leaving out {lost}: bd-ris needs the package {package} for that")


def configure(conf):
    missing = [
        words
        for (package, words), store in zip(PACKAGES.items(), USE)
        if not conf.check_cfg(
            package=package, args=["--cflags", "--libs"], uselib_store=store, mandatory=False
        )
    ]
    if missing:
        Logs.warn(f"Skipping contrib/bd-ris: bd-ris needs {' and '.join(missing)}.")
        conf.env.MODULES_NOT_BUILT.append("bd-ris")
        return
    configure_optional_libraries(conf)
    Logs.warn("Leaving out bd-ris's loss model for phased arrays: it needs ns-3.36")
    Logs.warn("Leaving out bd-ris's protection of bursts from Wi-Fi: it needs ns-3.37")
    # waf passes these flags on to whatever uses the module. Eigen's are system headers, since ns-3
    # turns warnings into errors.
    flags = ["-isystem" + folder for folder in conf.env.INCLUDES_BD_RIS_EIGEN3]
    # The optimized profile asks for a warning wherever a signed index, such as Eigen's, is
    # simplified. What else the optimiser suspects depends on the processor, and must not be fatal.
    flags.append("-Wno-strict-overflow")
    if conf.env.BUILD_PROFILE != "debug":
        flags.append("-Wno-error")
        # From 12 on, GCC's optimiser takes two releases of one Ptr's object for a use after free.
        if conf.env.CXX_NAME == "gcc" and int(conf.env.CC_VERSION[0]) >= 12:
            flags.append("-Wno-use-after-free")
    # Before 12.3, GCC 12 warns of its own AVX-512 intrinsics wherever Eigen uses them.
    if conf.env.CXX_NAME == "gcc" and re.match(r"12\.[0-2]\.", ".".join(conf.env.CC_VERSION)):
        flags += ["-Wno-uninitialized", "-Wno-maybe-uninitialized"]
    conf.env.CXXFLAGS_BD_RIS_EIGEN3 = flags


@TaskGen.feature("bd_ris_library")
@TaskGen.after_method("process_source", "propagate_uselib_vars")
def set_flags_of_single_files(library):
    """Do what utils/cmake/common.cmake does with source properties."""
    for task in library.compiled_tasks:
        source = task.inputs[0].path_from(library.path)
        if CORE.match(source) and library.env.BUILD_PROFILE == "debug":
            task.env.append_value("CXXFLAGS", "-O1")
        if source == "program/bd-ris-tools.cc":
            task.env.append_value("DEFINES", source_dir(library))
        for name, _, _, user, _, _ in OPTIONAL:
            if source == f"io/detail/bd-ris-{user}.cc" and library.env["HAVE_BD_RIS_" + name]:
                task.env.append_value("DEFINES", "BD_RIS_HAVE_" + name)


def source_dir(context):
    """Return the definition that lets code find data in the source tree."""
    return f'BD_RIS_SOURCE_DIR="{context.path.abspath()}"'


def build_library(bld):
    library = bld.create_ns3_module("bd-ris", setting(bld, "modules"))
    library.features += " bd_ris_library"
    # The linker keeps the first copy of a template, which should be an optimised one.
    sources = files(bld, *(folder + "/**/*.cc" for folder in FOLDERS))
    library.source = sorted(sources, key=lambda source: not CORE.match(source))
    library.use += USE + ["BD_RIS_" + each[0] for each in OPTIONAL]
    library.lib = ["dl", "pthread"]
    library.defines = [
        f'BD_RIS_VERSION="{setting(bld, "version")[0]}"',
        f'BD_RIS_NS3_VERSION="{bld.srcnode.find_node("VERSION").read().strip()}"',
    ]
    library.cxxflags = ["-fno-math-errno"]
    if bld.env.CXX_NAME == "gcc":
        library.cxxflags.append("-fno-semantic-interposition")
    if bld.env.DEST_CPU == "x86_64":
        # With wider vectors the order of Eigen's sums depends on addresses, and runs do not repeat.
        library.cxxflags.append("-mno-avx")
    if bld.env.DEST_BINFMT == "elf":
        library.linkflags = ["-Wl,-Bsymbolic-functions"]

    headers = bld(features="ns3header")
    headers.module = "bd-ris"
    headers.source = files(bld, "model/*/*.h", "io/*.h", "helper/*.h", "program/*.h")


def build_suites(bld):
    tests = bld.create_ns3_module_test_library("bd-ris")
    tests.source = []
    tests.use += USE
    tests.defines = [source_dir(bld)]
    enabled = enabled_modules(bld)
    for source in files(bld, "test/*-test-suite.cc"):
        modules = optional_modules(bld, Path(source).stem)
        if enabled.issuperset(modules):
            tests.source.append(source)
            tests.use += ["ns3-" + module for module in modules]


def build(bld):
    if "bd-ris" in bld.env.MODULES_NOT_BUILT:
        return
    build_library(bld)
    build_suites(bld)
    if not bld.env.ENABLE_EXAMPLES:
        return
    # waf itself leaves out a program whose modules are not enabled.
    for source in files(bld, "examples/*.cc"):
        name = Path(source).stem
        program = bld.create_ns3_program(name, ["bd-ris", *optional_modules(bld, name)])
        # test.py looks for the program in this folder's twin under build/.
        program.path = bld.path.find_dir("examples")
        parts = files(bld, source, f"examples/{name}/*.cc")
        program.source = [bld.path.find_resource(part) for part in parts]
        program.use += USE
        program.defines = [source_dir(bld)]
