// SPDX-License-Identifier: GPL-2.0-or-later

// Repeats the experiments of Zhang, Liu, Zhang and Zhang (arXiv:2508.11292), and adds two.

#include "bd-ris-figures/bd-ris-experiments.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-tools.h"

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
    Flags flags(__FILE__, "Writes the data and plots of the paper's Figs. 2 to 6, and two more.");
    flags.Add("output", "The folder for the CSV files and plots", output);
    flags.Add("figure", "The figure to make", only, names);
    flags.Add("plot", "Whether to draw the plots", plot);
    flags.Add("frequency", "The carrier frequency, in Hz", settings.frequency, 1e9, 1e12);
    flags.Add("txPower",
              "The power at which the target sends, in dBm",
              settings.txPower,
              -100,
              100);
    flags.Add("maxIterations",
              "The most steps that algorithm1 and conjugate-gradient may take",
              settings.maxIterations,
              1,
              1000000);
    flags.Add("trials",
              "The number of Monte Carlo trials for each point of an RMSE curve",
              settings.trials,
              1,
              1000000);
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
            WriteFile(files.back(), experiment.run(settings));
            std::cout << files.back() << std::endl;
        }
    }
    if (plot)
    {
        RunTool("plot-figures", files);
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Run);
}
