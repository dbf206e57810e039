// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-beam-tuning.h"

#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-circuit-ascent.h"

#include "ns3/bd-ris-error.h"

#include <limits>

namespace ns3::bdris
{

namespace
{

using detail::CircuitValues;
using Eigen::Index;

constexpr int PHASES = 8;           ///< Overall phases that are tried.
constexpr uint32_t ITERATIONS = 40; ///< Of the ascent.
constexpr double TOLERANCE = 1e-3;  ///< Of the ascent: 0.004 dB.

/// Beyond this sum of the values' sizes, rounding would spoil the response.
constexpr double LARGEST_VALUES = 1e8;

/// A link passes power only between voltages that differ in phase. Where none do, the outgoing wave
/// is disturbed by this share of its amplitude, which costs its square in power.
constexpr double DITHER = 1e-4;

constexpr double UNSOLVED = std::numeric_limits<double>::infinity();

/// \return Im(conj(a)·b)
double
Cross(Complex a, Complex b)
{
    return a.real() * b.imag() - a.imag() * b.real();
}

/// \return Re(conj(a)·b)
double
Inner(Complex a, Complex b)
{
    return a.real() * b.real() + a.imag() * b.imag();
}

/// \return the values with which the spanning trees draw \p current at \p voltage: B·v = i
RVector
SolveTrees(const Topology& topology, const CVector& voltage, const CVector& current)
{
    // Each link takes on the real power that is left over beyond it, and each component to ground
    // the reactive power that then remains at its element.
    RVector values = RVector::Zero(topology.CountComponents());
    RVector real(voltage.size());
    RVector reactive(voltage.size());
    for (Index n = 0; n < voltage.size(); ++n)
    {
        real[n] = Cross(voltage[n], current[n]);
        reactive[n] = Inner(voltage[n], current[n]);
    }
    for (const std::vector<Topology::Twig>& tree : topology.GetTrees())
    {
        for (const auto& [element, parent, branch] : tree)
        {
            if (parent != element && std::abs(real[element]) > 1e-14)
            {
                const Complex across = voltage[element] - voltage[parent];
                const double link = values[branch] =
                    real[element] / Cross(voltage[element], across);
                real[parent] += real[element];
                reactive[element] -= link * Inner(voltage[element], across);
                reactive[parent] += link * Inner(voltage[parent], across);
            }
        }
    }
    for (Index n = 0; n < voltage.size(); ++n)
    {
        // At no voltage any value draws no current, and only a short circuit draws some.
        const double square = Inner(voltage[n], voltage[n]);
        values[n] = square > 0 ? reactive[n] / square : (current[n] == 0.0 ? 0 : UNSOLVED);
    }
    return values;
}

/// \return the same for complete groups, with the B of least norm: i·uᵀ + u·iᵀ − u·(vᵀi)·uᵀ, where
///         the real and imaginary parts are two columns, and u is the dual basis of v
RVector
SolveGroups(const Topology& topology, const CVector& voltage, const CVector& current)
{
    const Index size = topology.GetGroupSize();
    CVector dual = CVector::Zero(voltage.size());
    CVector rest = current;
    for (Index start = 0; start < voltage.size(); start += size)
    {
        const auto v = voltage.segment(start, size);
        const auto i = current.segment(start, size);
        if (i.squaredNorm() < 1e-28)
        {
            continue;
        }
        const double power = v.squaredNorm();
        const Complex square = v.cwiseProduct(v).sum();
        if (!(std::norm(square) < (1 - 1e-10) * power * power))
        {
            return RVector::Constant(topology.CountComponents(), UNSOLVED); // All are in phase.
        }
        const double hermitian = v.dot(i).real();
        const Complex symmetric = v.cwiseProduct(i).sum();
        for (Index n = start; n < start + size; ++n)
        {
            dual[n] = 2.0 * (power * voltage[n] - square * std::conj(voltage[n])) /
                      (power * power - std::norm(square));
            rest[n] -= 0.25 * (hermitian * dual[n] + symmetric * std::conj(dual[n]));
        }
    }
    RVector values(topology.CountComponents());
    for (Index branch = 0; branch < values.size(); ++branch)
    {
        const auto [first, second] = topology.GetBranches()[branch];
        const double entry = Inner(rest[first], dual[second]) + Inner(dual[first], rest[second]);
        values[branch] = first == second ? entry : -entry;
        if (first != second)
        {
            values[first] += entry;
            values[second] += entry;
        }
    }
    return values;
}

/// Finds the values with which lossless components turn one wave into another.
class Mapper
{
  public:
    Mapper(const Circuit& circuit, const CVector& incoming, const CVector& outgoing, bool coded)
        : m_circuit(circuit),
          m_topology(circuit.GetTopology()),
          m_coupled(circuit.IsCoupled() && m_topology.GetTrees().size() == 1),
          m_coded(coded),
          m_incoming(m_coupled ? CVector(circuit.Whiten(incoming)) : incoming),
          m_outgoing(m_coupled ? CVector(circuit.Whiten(outgoing)) : outgoing)
    {
        Balance(m_incoming);
        Balance(m_outgoing);
        // What is held adds to the structural reflection best in phase with it.
        m_fixedPhase = !coded && circuit.GetSettings().structural;
        m_firstPhase =
            m_fixedPhase
                ? std::arg(-circuit.Whiten(outgoing).col(0).dot(circuit.Whiten(incoming).col(0)))
                : (coded ? 0.4 : 0);
    }

    /// \return whether the mapping is the best that lossless components can do
    bool IsExact() const
    {
        return m_coupled ||
               (!m_circuit.IsCoupled() && (!m_fixedPhase || m_topology.GetTrees().size() == 1));
    }

    /// \return the values at the overall phase where they are smallest, or else, unless
    ///         \p thorough, at the first where they will do; nothing if there is none
    CircuitValues Map(bool thorough) const
    {
        CircuitValues best;
        double least = UNSOLVED;
        for (const bool dithered : {false, true})
        {
            const CVector outgoing = dithered ? Dither() : m_outgoing;
            for (int i = 0; i < (m_fixedPhase ? 1 : PHASES) && (thorough || least > LARGEST_VALUES);
                 ++i)
            {
                const Complex phase =
                    std::polar(1.0, m_firstPhase + (m_coded ? 1 : 2) * PI * i / PHASES);
                CircuitValues values;
                values.reserve(2);
                values.push_back(Solve(phase, outgoing));
                if (m_coded)
                {
                    values.push_back(Solve(-phase, outgoing));
                }
                const double size =
                    values.front().lpNorm<1>() + (m_coded ? values.back().lpNorm<1>() : 0);
                if (size < least)
                {
                    least = size;
                    best = std::move(values);
                }
            }
            if (least <= LARGEST_VALUES)
            {
                break;
            }
        }
        return best;
    }

    /// \return the values with which a diagonal surface turns \p incoming towards \p outgoing
    CircuitValues MapPhases(const CVector& incoming, const CVector& outgoing) const
    {
        CircuitValues values(m_coded ? 2 : 1, RVector::Zero(m_topology.CountComponents()));
        for (Index n = 0; n < incoming.size(); ++n)
        {
            const double angle =
                -(m_firstPhase + std::arg(outgoing[n] * std::conj(incoming[n]))) / 2;
            values.back()[n] = std::tan(angle + PI / 2);
            values.front()[n] = std::tan(angle);
        }
        return values;
    }

  private:
    /// Gives \p wave unit power in each connected part. Where it has none, any wave will do.
    void Balance(CVector& wave) const
    {
        if (m_topology.GetTrees().size() == 1 && detail::Normalise(wave.data(), wave.size()) > 0)
        {
            return;
        }
        for (const std::vector<Topology::Twig>& tree : m_topology.GetTrees())
        {
            double power = 0;
            for (const Topology::Twig& twig : tree)
            {
                power += std::norm(wave[twig.element]);
            }
            const double scale =
                1 / std::sqrt(power > 0 ? power : static_cast<double>(tree.size()));
            for (const Topology::Twig& twig : tree)
            {
                wave[twig.element] = power > 0
                                         ? scale * wave[twig.element]
                                         : std::polar(scale, static_cast<double>(twig.element));
            }
        }
    }

    CVector Dither() const
    {
        CVector wave = m_outgoing;
        const double amplitude = DITHER / std::sqrt(static_cast<double>(m_topology.GetGroupSize()));
        for (Index n = 0; n < wave.size(); ++n)
        {
            wave[n] += std::polar(amplitude, static_cast<double>(n * n));
        }
        Balance(wave);
        return wave;
    }

    RVector Solve(Complex phase, const CVector& outgoing) const
    {
        // The network draws the current jB·v. With coupling, the waves here are whitened ones.
        CVector voltage = m_incoming;
        detail::Add(voltage.data(), phase, outgoing.data(), voltage.size());
        CVector current = 2 * m_incoming - voltage;
        if (m_coupled)
        {
            const CircuitSettings& settings = m_circuit.GetSettings();
            const CMatrix z = settings.impedances / settings.component.impedance;
            current = m_circuit.Whiten(current);
            voltage = 2 * detail::Product(z.real().cast<Complex>(), m_circuit.Whiten(m_incoming)) -
                      detail::Product(z, current);
        }
        for (Index n = 0; n < current.size(); ++n)
        {
            current[n] = {current[n].imag(), -current[n].real()};
        }
        return m_topology.IsComplete() && m_topology.GetGroupSize() > 2
                   ? SolveGroups(m_topology, voltage, current)
                   : SolveTrees(m_topology, voltage, current);
    }

    const Circuit& m_circuit;
    const Topology& m_topology;
    bool m_coupled; ///< Whether the mapping allows for the coupling.
    bool m_coded;
    CVector m_incoming;
    CVector m_outgoing;
    bool m_fixedPhase = false;
    double m_firstPhase = 0;
};

/// \return the logarithm of |leftᵀ·Φ·right|², where Φ is one setting's, or the difference of two
detail::CircuitObjective
BeamGain(const CVector& left, const CVector& right)
{
    return [&left, &right](const std::vector<Network>& networks,
                           std::vector<detail::Sensitivity>& sensitivities) {
        Complex gain = 1e-100;
        for (std::size_t k = 0; k < networks.size(); ++k)
        {
            gain +=
                (k == 0 ? 1.0 : -1.0) * left.cwiseProduct(networks[k].Scatter(right).col(0)).sum();
        }
        for (std::size_t k = 0; k < networks.size(); ++k)
        {
            sensitivities[k] = {(k == 0 ? 2.0 : -2.0) / gain * left, right};
        }
        return std::log(std::norm(gain));
    };
}

/// \return \p values, each moved to the nearest that its component can take
CircuitValues
Nearest(const Circuit& circuit, CircuitValues values)
{
    for (RVector& setting : values)
    {
        for (Index branch = 0; branch < setting.size(); ++branch)
        {
            setting[branch] = circuit.GetComponent(branch).Nearest(setting[branch]);
        }
    }
    return values;
}

} // namespace

std::vector<RVector>
TuneBeam(const Circuit& circuit, const CVector& incoming, const CVector& outgoing, bool coded)
{
    const Index n = circuit.GetSettings().elements;
    if (incoming.size() != n || outgoing.size() != n ||
        !std::isfinite(detail::Power(incoming) + detail::Power(outgoing)))
    {
        throw Error("a circuit of ", n, " elements must be tuned for finite waves on as many");
    }
    const Mapper mapper(circuit, incoming, outgoing, coded);
    const bool exact = circuit.HasIdealComponents() && mapper.IsExact();
    CircuitValues mapped = mapper.Map(!exact || !coded);
    if (exact && !mapped.empty())
    {
        return mapped;
    }

    const CVector left = outgoing.conjugate();
    const detail::CircuitObjective gain = BeamGain(left, incoming);
    const auto better = [&](const CircuitValues& a, const CircuitValues& b) {
        return detail::Evaluate(circuit, gain, Nearest(circuit, a)) >
               detail::Evaluate(circuit, gain, Nearest(circuit, b));
    };
    const CircuitValues diagonal = mapper.MapPhases(incoming, outgoing);
    const CircuitValues& start = !mapped.empty() && better(mapped, diagonal) ? mapped : diagonal;
    CircuitValues values = start;
    detail::ClimbCircuit(circuit, gain, values, ITERATIONS, TOLERANCE);
    if (circuit.GetSettings().component.bits > 0)
    {
        values = Nearest(circuit, better(values, start) ? values : start);
        detail::ClimbStates(circuit, left, incoming, values);
    }
    return values;
}

} // namespace ns3::bdris
