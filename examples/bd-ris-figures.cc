// SPDX-License-Identifier: GPL-2.0-or-later

// Repeats the experiments of Zhang, Liu, Zhang and Zhang (arXiv:2508.11292), and adds two.

#include "../io/detail/bd-ris-file.h"
#include "../program/detail/bd-ris-flags.h"
#include "../program/detail/bd-ris-tools.h"
#include "bd-ris-figures/bd-ris-experiments.h"

#include <filesystem>
#include <iostream>

using namespace ns3::bdris;

namespace
{

int
Run(int argc, char** argv)
{
    figures::Settings settings;
    std::string output = "figures";
    std::string only = "all";
    bool plot = true;
    std::vector<std::string> names{only};
    for (const figures::Experiment& experiment : figures::Experiments())
    {
        names.push_back(experiment.name);
    }
    detail::Flags flags(__FILE__,
                        "Writes the data and plots of the paper's Figs. 2 to 6, and two more.");
    flags.Add("output", "Folder for the CSV files and plots", output);
    flags.Add("figure", "The one to make", only, names);
    flags.Add("plot", "Whether to draw the plots", plot);
    flags.Add("frequency", "Carrier, in Hz", settings.frequency, 1e9, 1e12);
    flags.Add("txPower", "Of the target, in dBm", settings.txPower, -100, 100);
    flags.Add("maxIterations", "Of the paper's two iterations", settings.maxIterations, 1, 1000000);
    flags.Add("trials", "For each point of an RMSE", settings.trials, 1, 1000000);
    flags.Parse(argc, argv);

    std::error_code failure;
    const std::filesystem::path folder = std::filesystem::absolute(output);
    std::filesystem::create_directories(folder, failure);
    if (failure)
    {
        throw Error("--output: cannot make the folder ", folder, ": ", failure.message());
    }
    std::vector<std::string> files;
    for (const figures::Experiment& experiment : figures::Experiments())
    {
        if (only == "all" || only == experiment.name)
        {
            files.push_back((folder / (experiment.name + ".csv")).string());
            const std::string table = experiment.run(settings);
            detail::ReplaceFile(files.back(),
                                [&](std::FILE* file) { std::fputs(table.c_str(), file); });
            std::cout << files.back() << std::endl;
        }
    }
    if (plot)
    {
        detail::RunTool("plot-figures", files);
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return detail::GuardedMain(argc, argv, Run);
}
