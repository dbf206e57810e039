// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-circuit-design.h"

#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-circuit-ascent.h"

#include "ns3/bd-ris-beam-tuning.h"
#include "ns3/bd-ris-circuit.h"
#include "ns3/bd-ris-error.h"

#include <algorithm>

namespace ns3::bdris
{

namespace
{

using detail::CircuitValues;
using Eigen::Index;

constexpr double TOLERANCE = 1e-7;

/// \return the most iterations of one ascent. Sparse circuits need many, and those cost little.
uint32_t
CountIterations(const DesignProblem& problem, const Circuit& circuit)
{
    const Index n = circuit.GetSettings().elements;
    const Index cost = circuit.IsCoupled() ? n * n : circuit.GetTopology().CountComponents();
    return problem.maxIterations > 0
               ? problem.maxIterations
               : static_cast<uint32_t>(std::clamp<Index>(600000 / cost, 300, 3000));
}

/**
 * \return −log Σ weight·((1 − ρ)²/g + ρ²/p) over the aims of \p problem, where g is an aim's
 *         information and p its received power in the same unit. With \p share, ρ, at 0 this is the
 *         mean bound; otherwise it is least for a pair that spends ρ on its sum beam.
 */
detail::CircuitObjective
MeanBound(const DesignProblem& problem, double share)
{
    return [&problem, share](const std::vector<Network>& networks,
                             std::vector<detail::Sensitivity>& sensitivities) {
        const ChannelMatrix& channel = *problem.channel;
        const Index antennas = channel.GetAntennas();
        const auto count = static_cast<Index>(networks.size());
        const auto aims = static_cast<Index>(problem.aims.size());
        CMatrix pulls(count * antennas, 2 * aims);
        CMatrix waves(channel.GetElements(), 2 * aims);
        double cost = 0;
        for (Index i = 0; i < aims; ++i)
        {
            const Aim& aim = problem.aims[i];
            CMatrix observed(count * antennas, 2);
            for (Index k = 0; k < count; ++k)
            {
                observed.middleRows(k * antennas, antennas) =
                    channel.Apply(networks[k].Scatter(aim.response));
            }
            const CVector h = observed.col(0);
            const double power = detail::Power(h) + 1e-300;
            const Complex c = h.dot(observed.col(1)) / power;
            const CVector residual = observed.col(1) - c * h;
            const double information = detail::Power(residual) + 1e-300;
            const double unit =
                aim.response.col(0).squaredNorm() / aim.response.col(1).squaredNorm();
            const double forAngle = aim.weight * (1 - share) * (1 - share) / information;
            const double forPower = aim.weight * share * share * unit / power;
            cost += forAngle + forPower;
            pulls.col(2 * i) = forAngle / information * residual;
            pulls.col(2 * i + 1) = forPower / power * h;
            waves.col(2 * i) = aim.response.col(1) - c * aim.response.col(0);
            waves.col(2 * i + 1) = aim.response.col(0);
        }
        for (Index k = 0; k < count; ++k)
        {
            sensitivities[k] = {
                2 / cost *
                    channel.ApplyAdjoint(pulls.middleRows(k * antennas, antennas)).conjugate(),
                waves};
        }
        return -std::log(cost);
    };
}

/// \return \p problem as the lossless network behind the elements of \p circuit sees it
DesignProblem
Whitened(DesignProblem problem, const Circuit& circuit)
{
    if (circuit.IsCoupled())
    {
        problem.channel = std::make_shared<ChannelMatrix>(
            circuit.Whiten(problem.channel->GetEntries().transpose()).transpose());
        for (Aim& aim : problem.aims)
        {
            aim.response = circuit.Whiten(aim.response);
        }
    }
    return problem;
}

/// \return the wave to the station in the beam that matters most when \p phi serves \p problem
CVector
Outgoing(const DesignProblem& problem, const ScatteringMatrix& phi)
{
    const ChannelMatrix& channel = *problem.channel;
    if (phi.GetGroupSize() == phi.GetSize())
    {
        return channel.GetRightVectors().col(0);
    }
    return channel.ApplyAdjoint(channel.Apply(phi.Apply(problem.aims[0].response.col(1))));
}

/// Fits circuits of one size and one kind of group to one problem.
class Fitter
{
  public:
    Fitter(const Designer& method, const DesignProblem& problem, const Circuit& circuit)
        : m_problem(problem),
          m_share(method.HasSumBeam() ? problem.sumShare : 0)
    {
        // In this order, a method that draws at random gives what it would for a diagonal surface.
        m_problem.architecture = {1, true};
        const auto groupSize = static_cast<uint32_t>(circuit.GetTopology().GetGroupSize());
        try
        {
            m_grouped = m_diagonal = method.Solve(m_problem);
        }
        catch (const Error&)
        {
            // Without links it may hear nothing, as of a target behind it. Any other fault recurs.
            if (groupSize == 1)
            {
                throw;
            }
        }
        if (groupSize > 1)
        {
            m_problem.architecture.groupSize = groupSize;
            m_grouped = method.Solve(m_problem);
        }
        if (circuit.IsCoupled() && circuit.GetTopology().GetTrees().size() == 1)
        {
            m_whitenedProblem = Whitened(m_problem, circuit);
            m_whitened = method.Solve(m_whitenedProblem);
        }
        m_design.limit = m_grouped.limit;
        m_design.iterations = m_grouped.iterations;
        m_design.stopReason = m_grouped.stopReason;
    }

    /// \return the best values that it finds for \p circuit
    CircuitValues Fit(const Circuit& circuit)
    {
        const CircuitSettings& settings = circuit.GetSettings();
        const Topology& topology = circuit.GetTopology();
        const bool plain = !circuit.IsCoupled() && !settings.structural;
        std::vector<CircuitValues> candidates;
        if (plain && circuit.HasIdealComponents() && topology.IsComplete())
        {
            return Copy(circuit);
        }
        candidates.push_back(TuneBeams(circuit));
        if (circuit.HasIdealComponents() && !settings.structural &&
            topology.GetTrees().size() == 1 && m_problem.aims.size() == 1 &&
            m_grouped.stopReason == StopReason::CLOSED_FORM)
        {
            return candidates[0];
        }
        if (topology.GetGroupSize() > 1 && !m_diagonal.configurations.empty())
        {
            CircuitSettings diagonal = settings;
            diagonal.groupSize = 1;
            diagonal.topology = "full";
            for (RVector& values : candidates.emplace_back(Fit(Circuit(diagonal))))
            {
                RVector padded = RVector::Zero(topology.CountComponents());
                padded.head(values.size()) = values;
                values = padded;
            }
        }
        if (settings.component.IsLossy())
        {
            candidates.push_back(Fit(Circuit(Ignoring(settings, "loss"))));
        }
        if (!plain)
        {
            candidates.push_back(Fit(Circuit(Ignoring(settings, "coupling"))));
        }
        return Improve(circuit, std::move(candidates));
    }

    /// \return the limit without coupling, the iterations so far, and why the best ascent stopped
    const Design& GetEffort() const
    {
        return m_design;
    }

  private:
    const Configurations& GetIdeal(const Circuit& circuit) const
    {
        return (circuit.GetTopology().GetGroupSize() == 1 ? m_diagonal : m_grouped).configurations;
    }

    /// \return the values with which complete groups take the ideal configurations exactly
    CircuitValues Copy(const Circuit& circuit) const
    {
        CircuitValues settings;
        for (const ScatteringMatrix& phi : GetIdeal(circuit))
        {
            const RMatrix matrix = Susceptance(phi, 1, RealisablePhase(phi));
            RVector& values = settings.emplace_back(circuit.GetTopology().CountComponents());
            for (Index branch = 0; branch < values.size(); ++branch)
            {
                const auto [first, second] = circuit.GetTopology().GetBranches()[branch];
                values[branch] = first == second ? matrix.col(first).sum() : -matrix(first, second);
            }
        }
        return settings;
    }

    /// \return the values that give the strongest beam of each ideal configuration
    CircuitValues TuneBeams(const Circuit& circuit) const
    {
        const bool whitened = circuit.IsCoupled() && circuit.GetTopology().GetTrees().size() == 1;
        CircuitValues settings;
        for (const ScatteringMatrix& phi : whitened ? m_whitened.configurations : GetIdeal(circuit))
        {
            CVector outgoing = Outgoing(whitened ? m_whitenedProblem : m_problem, phi);
            CVector incoming = phi.ApplyAdjoint(outgoing);
            if (whitened)
            {
                const CMatrix resistance = circuit.GetSettings().impedances.real().cast<Complex>();
                outgoing = detail::Product(resistance, circuit.Whiten(outgoing));
                incoming = detail::Product(resistance, circuit.Whiten(incoming));
            }
            settings.push_back(TuneBeam(circuit, incoming, outgoing, false)[0]);
        }
        return settings;
    }

    /// \return the one with the lowest bound among \p candidates and the peaks above them
    CircuitValues Improve(const Circuit& circuit, std::vector<CircuitValues> candidates)
    {
        const std::size_t starts =
            circuit.GetSettings().component.bits == 0 ? candidates.size() : 0;
        std::vector<StopReason> reasons(candidates.size(), StopReason::CONVERGED);
        for (std::size_t i = 0; i < starts; ++i)
        {
            CircuitValues values = candidates[i];
            const detail::Ascent ascent = detail::ClimbCircuit(circuit,
                                                               MeanBound(m_problem, m_share),
                                                               values,
                                                               CountIterations(m_problem, circuit),
                                                               TOLERANCE);
            m_design.iterations += ascent.iterations;
            reasons.push_back(ascent.stopReason);
            candidates.push_back(std::move(values));
        }
        std::vector<double> merits;
        for (const CircuitValues& values : candidates)
        {
            merits.push_back(detail::Evaluate(circuit, MeanBound(m_problem, 0), values));
        }
        const auto best = std::max_element(merits.begin(), merits.end()) - merits.begin();
        m_design.stopReason = reasons[best];
        return candidates[best];
    }

    DesignProblem m_problem;
    DesignProblem m_whitenedProblem;
    double m_share;    ///< ρ if the method keeps a sum beam, else 0.
    Design m_diagonal; ///< Of the ideal diagonal surface.
    Design m_grouped;  ///< Of the ideal one with the circuit's groups.
    Design m_whitened; ///< Of that behind the coupled elements, if they are all connected.
    Design m_design;   ///< The effort.
};

} // namespace

CircuitSettings
Ignoring(CircuitSettings settings, const std::string& ignored)
{
    if (ignored == "loss" && settings.component.IsLossy())
    {
        settings.component.qualityFactor = 0;
        if (settings.component.varactor)
        {
            settings.component.varactor->resistance = 0;
        }
    }
    else if (ignored == "coupling" && (settings.impedances.size() > 0 || settings.structural))
    {
        settings.impedances = {};
        settings.structural = false;
    }
    else if (ignored != "none")
    {
        throw Error(
            "a design cannot ignore \"",
            ignored,
            "\": the choices are none, loss if the components have any, and coupling if the "
            "elements have that or a structural reflection");
    }
    return settings;
}

Design
DesignCircuit(const Designer& method,
              DesignProblem problem,
              const std::shared_ptr<const Circuit>& circuit,
              const std::string& ignored)
{
    if (!circuit || !problem.channel ||
        problem.channel->GetElements() != circuit->GetSettings().elements)
    {
        throw Error("a design needs a circuit and a channel with the same number of elements");
    }
    if (!problem.aims.empty() && problem.aims[0].response.cols() != 2)
    {
        throw Error("a circuit is designed for one unknown angle; for more, tune its beams with "
                    "TuneBeam()");
    }
    const Circuit believed(Ignoring(circuit->GetSettings(), ignored));
    Fitter fitter(method, problem, believed);
    CircuitValues settings = fitter.Fit(believed);
    Design design = fitter.GetEffort();
    for (RVector& values : settings)
    {
        design.configurations.push_back(TunedCircuit::Make(circuit, {std::move(values)}));
    }

    double weights = 0;
    double bound = 0;
    for (const Aim& aim : problem.aims)
    {
        weights += aim.weight;
        bound += aim.weight / Information(*problem.channel, design.configurations, aim.response);
    }
    design.information = weights / bound;
    if (circuit->IsCoupled())
    {
        problem.architecture = {circuit->GetSettings().groupSize, true};
        design.limit = method.Solve(Whitened(problem, *circuit)).limit;
    }
    design.limit *= circuit->GetSettings().structural ? 4 : 1;
    design.gapDb = 10 * std::log10(design.limit / design.information);
    return design;
}

} // namespace ns3::bdris
