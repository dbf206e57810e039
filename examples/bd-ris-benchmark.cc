// SPDX-License-Identifier: GPL-2.0-or-later

// Times the module, each figure beside a baseline from the same run.

#include "../program/detail/bd-ris-flags.h"
#include "bd-ris-benchmark/bd-ris-benchmark-table.h"
#include "bd-ris-benchmark/bd-ris-design-benchmark.h"
#include "bd-ris-benchmark/bd-ris-loop-benchmark.h"

#include <iostream>

using namespace ns3::bdris;

namespace
{

int
Main(int argc, char** argv)
{
    std::string trace = "../shared/data/zara01.csv";
    std::string part = "all";
    detail::Flags flags(__FILE__, "Prints the module's speed and memory against their targets.");
    flags.Add("trace", "The pedestrians to time the closed loop on", trace);
    flags.Add("part", "Which rows to print", part, {"all", "loop", "link", "design"});
    flags.Parse(argc, argv);

    benchmark::PrintHeading(std::cout);
    // First, while the process that the runs are forked from is still small.
    if (part == "all" || part == "loop")
    {
        BenchmarkLoop(std::cout, trace);
    }
    if (part == "all" || part == "link")
    {
        BenchmarkDataLink(std::cout);
    }
    if (part == "all" || part == "design")
    {
        BenchmarkDesign(std::cout);
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return detail::GuardedMain(argc, argv, Main);
}
