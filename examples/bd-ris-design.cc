// SPDX-License-Identifier: GPL-2.0-or-later

// Designs a surface for a channel of the user's own, and says how far that is from the best
// possible.

#include "bd-ris-design/bd-ris-circuit-flags.h"

#include "ns3/bd-ris-circuit.h"
#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-draws.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-matrix-file.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-sides.h"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <limits>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

struct Settings
{
    std::string channel;
    MatrixOptions reading;
    std::string angles = "0";
    std::string weights;
    std::string method = "best";
    std::string output;
    std::string susceptance;
    bool transmitting = false;
    DesignProblem problem;
    CircuitFlags circuit;
};

/// \return whether the paths name one file, which need not exist yet
bool
SameFile(const std::string& a, const std::string& b)
{
    namespace fs = std::filesystem;
    std::error_code failure;
    if (a.empty() || b.empty() || fs::is_other(a, failure))
    {
        return false;
    }
    const fs::path first = fs::weakly_canonical(fs::absolute(a), failure);
    return !failure && first == fs::weakly_canonical(fs::absolute(b), failure);
}

Settings
Parse(int argc, char** argv)
{
    Settings s;
    DesignProblem& problem = s.problem;
    problem.configurations = 1;
    Flags flags(__FILE__,
                "Designs the scattering matrix of a half-wavelength line of elements "
                "for the lowest Cramer-Rao bound on an angle.");
    uint32_t slice = 0;
    flags.Add("channel",
              "A file of the channel G, with a row for each antenna and a column for each element, "
              "as CSV, .npy, .npz or a MAT-file",
              s.channel);
    flags.Add("variable",
              "The channel's name in a MAT-file or .npz file that holds several arrays",
              s.reading.variable);
    flags.Add("slice",
              "Which channel of a stack to take, along the first axis and from 0; auto is for a "
              "file of one channel",
              slice,
              0,
              std::numeric_limits<uint32_t>::max());
    flags.DefaultToAuto("slice");
    flags.Add("transpose",
              "Whether the file has a row for each element instead; nothing is conjugated",
              s.reading.transpose);
    flags.Add("angle",
              "The target's angle in degrees, or several with commas between them",
              s.angles);
    flags.Add("weights",
              "The weight of each angle in the mean bound; they are equal if not given",
              s.weights);
    flags.Add("groupSize",
              "Elements connected together; 1 is diagonal, and 0 is all",
              problem.architecture.groupSize,
              1,
              MAX_ELEMENTS);
    flags.Add("reciprocal",
              "Whether the matrix must be symmetric",
              problem.architecture.reciprocal);
    flags.Add("transmitting",
              "Whether each element has a second antenna on the back, so that angles beyond 90 "
              "degrees are served too",
              s.transmitting);
    flags.Add("method", "The designer", s.method, GetDesignerNames());
    flags.Add("configurations",
              "The number of configurations in one burst; a pair takes 2",
              problem.configurations,
              1,
              MAX_CONFIGURATIONS);
    flags.Add("sumShare",
              "The share of a pair's power that goes into its sum beam",
              problem.sumShare,
              0.001,
              0.999);
    flags.Add("maxIterations",
              "The most iterations from one starting point; the default depends on the method",
              problem.maxIterations,
              1,
              std::numeric_limits<uint32_t>::max());
    flags.Add("output",
              "A file for the scattering matrices, one under the other, as .npy, .mat or else CSV",
              s.output);
    flags.Add("susceptance",
              "A file for the susceptances that realise the matrices at 50 ohm, in S",
              s.susceptance);
    s.circuit.Add(flags);
    flags.Parse(argc, argv);
    s.circuit.Check(flags);
    if (s.transmitting && flags.GetValue("coupling") == "dipoles")
    {
        throw Error(
            "--coupling=dipoles is for one side; with --transmitting, give a file for both");
    }
    // An element's two antennas are two ports of the same group.
    problem.architecture.groupSize *= s.transmitting ? 2 : 1;
    if (flags.WasChanged("slice"))
    {
        s.reading.slice = slice;
    }
    if (!flags.WasGiven("configurations"))
    {
        problem.configurations = GetDesigner(s.method)->GetDefaultConfigurations(problem);
    }
    if (s.channel.empty())
    {
        throw Error("--channel=FILE is needed; see --PrintHelp");
    }
    if (SameFile(s.output, s.channel) || SameFile(s.susceptance, s.channel) ||
        SameFile(s.output, s.susceptance))
    {
        throw Error("--channel, --output and --susceptance must be different files");
    }
    const bool reciprocal = problem.architecture.reciprocal ||
                            problem.architecture.groupSize == 1 || s.circuit.HasHardware();
    if (!s.susceptance.empty() && !reciprocal)
    {
        throw Error("--susceptance needs --reciprocal or --groupSize=1");
    }
    if (s.circuit.IsWanted() && !reciprocal)
    {
        throw Error(
            "--components and --touchstone need --reciprocal, --groupSize=1 or a --topology");
    }
    std::vector<std::string> files{s.channel, s.output, s.susceptance};
    for (const std::string& file : s.circuit.ListFiles(problem.configurations))
    {
        if (std::any_of(files.begin(), files.end(), [&](const std::string& other) {
                return SameFile(file, other);
            }))
        {
            throw Error(file, " is named for two purposes; each needs a file of its own");
        }
        files.push_back(file);
    }
    if (flags.WasChanged("sumShare") && s.method != "pair")
    {
        throw Error("--sumShare needs --method=pair");
    }
    return s;
}

std::vector<Aim>
Aims(const Settings& settings, uint32_t elements)
{
    const std::vector<double> angles = ParseNumbers("angle", settings.angles);
    const std::vector<double> weights = settings.weights.empty()
                                            ? std::vector<double>(angles.size(), 1)
                                            : ParseNumbers("weights", settings.weights);
    if (weights.size() != angles.size() || angles.size() > MAX_CONFIGURATIONS)
    {
        throw Error("--angle takes up to ", MAX_CONFIGURATIONS, " angles, and --weights as many");
    }
    std::vector<Aim> aims;
    for (std::size_t i = 0; i < angles.size(); ++i)
    {
        const bool behind =
            settings.transmitting && std::abs(angles[i]) > 90 && std::abs(angles[i]) <= 180;
        if (!behind && !(std::abs(angles[i]) < 90))
        {
            throw Error("--angle=",
                        angles[i],
                        " must lie strictly between -90 and 90: in the surface's plane an angle is "
                        "unidentifiable, and from behind nothing is reflected. With --transmitting "
                        "it may also lie behind, up to 180");
        }
        if (!(weights[i] > 0))
        {
            throw Error("--weights must be positive, not ", weights[i]);
        }
        const CMatrix response = LineResponse(elements, angles[i] * PI / 180);
        aims.push_back({settings.transmitting ? ToPorts(response, behind) : response, weights[i]});
    }
    return aims;
}

void
Write(const Settings& settings, const Configurations& configurations)
{
    const Eigen::Index n = configurations[0].GetSize();
    const auto rows = static_cast<Eigen::Index>(configurations.size()) * n;
    if (rows * n > Eigen::Index{2} * MAX_DENSE_ELEMENTS * MAX_DENSE_ELEMENTS)
    {
        throw Error("--output, --susceptance: ", rows, " rows of ", n, " are too many to write");
    }
    CMatrix matrices(rows, n);
    CMatrix networks(settings.susceptance.empty() ? 0 : rows, n);
    for (Eigen::Index k = 0; k < rows / n; ++k)
    {
        const ScatteringMatrix& phi = configurations[k];
        matrices.middleRows(k * n, n) = phi.ToDense();
        if (networks.size() > 0 && phi.GetScatterer() != nullptr)
        {
            networks.middleRows(k * n, n) = GetNetwork(phi).GetSusceptances().cast<Complex>();
        }
        else if (networks.size() > 0)
        {
            // The overall phase changes no bound. Both files get the one that the network needs.
            const double phase = RealisablePhase(phi);
            matrices.middleRows(k * n, n) *= std::polar(1.0, phase);
            networks.middleRows(k * n, n) = Susceptance(phi, 50, phase).cast<Complex>();
        }
    }
    if (!settings.output.empty())
    {
        WriteMatrixFile(settings.output, matrices, "Phi");
    }
    if (networks.size() > 0)
    {
        WriteMatrixFile(settings.susceptance, networks, "B");
    }
}

void
Report(const DesignProblem& problem, const Design& design)
{
    const ChannelMatrix& channel = *problem.channel;
    double weakest = 1;
    for (const Aim& aim : problem.aims)
    {
        const double received = Observe(channel, design.configurations, aim.response).col(0).norm();
        weakest =
            std::min(weakest,
                     received / (channel.GetSingularValues()[0] * aim.response.col(0).norm()));
    }
    const ScatteringMatrix& phi = design.configurations[0];
    const uint64_t components =
        phi.GetScatterer() != nullptr
            ? GetNetwork(phi).GetValues().size()
            : TunableComponents(channel.GetElements(), problem.architecture);
    const char* reason =
        design.stopReason == StopReason::CONVERGED ? "converged" : "iteration-limit";
    std::cout << "information=" << NumberToText(design.information)
              << "\nlimit=" << NumberToText(design.limit)
              << "\ngap_db=" << NumberToText(design.gapDb) << "\niterations=" << design.iterations
              << "\nstop_reason="
              << (design.stopReason == StopReason::CLOSED_FORM ? "closed-form" : reason)
              << "\nreceived_power_db=" << 20 * std::log10(weakest) << "\ncomponents=" << components
              << '\n';
    if (design.relaxationBound > 0)
    {
        std::cout << "diagonal_bound=" << NumberToText(design.relaxationBound)
                  << "\nduality_gap=" << design.dualityGap << '\n';
    }
    if (weakest < 0.03)
    {
        std::cerr << "note: this design puts a null on the target, so an estimator reaches its "
                     "bound only at a very high SNR; --method=pair keeps power\n";
    }
}

/// Prints what was read: the array's shape in the file, and what the channel then is.
void
ReportShape(const MatrixFile& file)
{
    std::cout << (file.variable.empty() ? "" : "variable=" + file.variable + "\n") << "shape=";
    for (std::size_t axis = 0; axis < file.shape.size(); ++axis)
    {
        std::cout << (axis > 0 ? "x" : "") << file.shape[axis];
    }
    std::cout << "\nantennas=" << file.matrix.rows() << "\nelements=" << file.matrix.cols() << '\n';
}

/// \return a sentence if \p channel has more antennas than elements, which is rare, or else ""
std::string
DoubtShape(const Settings& settings, const CMatrix& channel)
{
    if (channel.rows() <= channel.cols())
    {
        return "";
    }
    return settings.channel + " was read as " + std::to_string(channel.rows()) + " antennas and " +
           std::to_string(channel.cols()) + (channel.cols() == 1 ? " element" : " elements") +
           ", so it may be transposed; " +
           (settings.reading.transpose ? "leave out --transpose" : "use --transpose") +
           " if it is the other way round";
}

Design
Solve(Settings& settings, const CMatrix& channel)
{
    DesignProblem& problem = settings.problem;
    problem.channel = std::make_shared<ChannelMatrix>(
        settings.transmitting ? CMatrix(ToPorts(channel.transpose(), false).transpose()) : channel);
    problem.aims = Aims(settings, channel.cols());
    problem.normal = MakeNormalSource(0);
    const auto method = GetDesigner(settings.method);
    return settings.circuit.IsWanted() ? settings.circuit.Solve(*method, problem)
                                       : method->Solve(problem);
}

int
Run(int argc, char** argv)
{
    Settings settings = Parse(argc, argv);
    const MatrixFile file = ReadMatrixFile(settings.channel, settings.reading);
    const std::string doubt = DoubtShape(settings, file.matrix);
    Design design;
    try
    {
        design = Solve(settings, file.matrix);
    }
    catch (const Error& error)
    {
        throw Error(error.what(), doubt.empty() ? "" : ". ", doubt);
    }
    if (!doubt.empty())
    {
        std::cerr << "warning: " << doubt << '\n';
    }
    if (!settings.output.empty() || !settings.susceptance.empty())
    {
        Write(settings, design.configurations);
    }
    settings.circuit.Write(design.configurations);
    Report(settings.problem, design);
    ReportShape(file);
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Run);
}
