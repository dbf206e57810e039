// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-circuit-ascent.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include "ns3/bd-ris-error.h"

#include <tuple>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

constexpr int STATE_SWEEPS = 4;
constexpr Index MAX_STEPPED_BLOCK = 1024;

/// How many states to either side of its own a component tries.
constexpr Index STATE_REACH = 4;

/// \return the voltage over \p branch, given those of the ports
Complex
Across(const Complex* voltages, const Topology::Branch& branch)
{
    return branch.first == branch.second ? voltages[branch.first]
                                         : voltages[branch.first] - voltages[branch.second];
}

/// An objective as a function of every component's coordinate, held in the real parts of a vector.
class CircuitLandscape : public Landscape
{
  public:
    CircuitLandscape(const Circuit& circuit,
                     const CircuitObjective& objective,
                     CircuitValues& values)
        : m_circuit(circuit),
          m_objective(objective),
          m_values(values),
          m_count(circuit.GetTopology().CountComponents()),
          m_point(m_count * static_cast<Index>(values.size())),
          m_slopes(m_point.size()),
          m_sensitivities(values.size())
    {
        for (Index i = 0; i < m_point.size(); ++i)
        {
            m_point[i] =
                circuit.GetComponent(i % m_count).CoordinateOf(values[i / m_count][i % m_count]);
        }
    }

    double Try(const CVector& step) override
    {
        m_trial = m_point;
        if (step.size() > 0)
        {
            m_trial += step.real();
        }
        m_networks.clear();
        for (Index start = 0; start < m_trial.size(); start += m_count)
        {
            RVector values(m_count);
            for (Index branch = 0; branch < m_count; ++branch)
            {
                std::tie(values[branch], m_slopes[start + branch]) =
                    m_circuit.GetComponent(branch).ValueAt(m_trial[start + branch]);
            }
            m_networks.emplace_back(m_circuit, std::move(values));
        }
        return m_objective(m_networks, m_sensitivities);
    }

    CVector Accept() override
    {
        // dΦ = −2·Vᵀ·dY·V, where V turns waves into the ports' voltages.
        m_point = m_trial;
        CVector gradient(m_point.size());
        const std::vector<Topology::Branch>& branches = m_circuit.GetTopology().GetBranches();
        for (std::size_t k = 0; k < m_networks.size(); ++k)
        {
            m_values[k] = m_networks[k].GetValues();
            const CMatrix left = m_networks[k].Solve(m_circuit.Drive(m_sensitivities[k].left));
            const CMatrix right = m_networks[k].Solve(m_circuit.Drive(m_sensitivities[k].right));
            for (Index branch = 0; branch < m_count; ++branch)
            {
                Complex sum = 0;
                for (Index c = 0; c < left.cols(); ++c)
                {
                    sum += Times(Across(&left(0, c), branches[branch]),
                                 Across(&right(0, c), branches[branch]));
                }
                const Index i = static_cast<Index>(k) * m_count + branch;
                const Complex slope = m_circuit.GetComponent(branch).Slope(m_values[k][branch]);
                gradient[i] = -2 * m_slopes[i] * Times(slope, sum).real();
            }
        }
        return gradient;
    }

  private:
    const Circuit& m_circuit;
    const CircuitObjective& m_objective;
    CircuitValues& m_values; ///< At the current point.
    Index m_count;           ///< Components in one setting.
    RVector m_point;
    RVector m_trial;
    RVector m_slopes; ///< Of each value by its coordinate, at the trial point.
    std::vector<Network> m_networks;
    std::vector<Sensitivity> m_sensitivities;
};

/// One setting with the inverse of its nodal matrix, which tells what changing any one component
/// would do, and follows such a change by a term of rank one.
class SteppedNetwork
{
  public:
    SteppedNetwork(const Circuit& circuit,
                   const CVector& left,
                   const CVector& right,
                   RVector& values)
        : m_circuit(circuit),
          m_values(values),
          m_size(circuit.GetBlockSize()),
          m_column(m_size)
    {
        const Network network(circuit, values);
        CMatrix unit = CMatrix::Zero(left.size(), m_size);
        for (Index i = 0; i < left.size(); ++i)
        {
            unit(i, i % m_size) = 1;
        }
        m_inverse = network.Solve(std::move(unit));
        m_left = network.Solve(circuit.Drive(left));
        m_right = network.Solve(circuit.Drive(right));
    }

    /// Steps \p branch if that raises |\p gain|, in which this setting has \p sign. \return if so
    bool Step(Index branch, double sign, Complex& gain)
    {
        const Topology::Branch& place = m_circuit.GetTopology().GetBranches()[branch];
        const Component& component = m_circuit.GetComponent(branch);
        const Index start = place.first - place.first % m_size;
        const Complex* first = &m_inverse(0, place.first - start);
        const Complex* second = &m_inverse(0, place.second - start);
        const bool link = place.first != place.second;
        const Complex impedance = Across(first, place) - (link ? Across(second, place) : 0.0);
        const Complex left = Across(m_left.data(), place);
        const Complex right = Across(m_right.data(), place);
        const Complex lever = -2 * sign * Times(left, right);

        const std::vector<double>& states = component.GetStates();
        const auto count = static_cast<Index>(states.size());
        const auto own = static_cast<Index>(component.FindState(m_values[branch]));
        const Complex admittance = component.Admittance(m_values[branch]);
        double best = std::norm(gain) * (1 + 1e-6);
        Complex chosen = 0;
        for (Index offset = -std::min(STATE_REACH, (count - 1) / 2);
             offset <= std::min(STATE_REACH, count / 2);
             ++offset)
        {
            const double value = states[(own + offset + count) % count];
            const Complex change = component.Admittance(value) - admittance;
            const Complex divisor = 1.0 + Times(change, impedance);
            const Complex factor = Times(change, std::conj(divisor)) / std::norm(divisor);
            if (const double power = std::norm(gain + Times(factor, lever)); power > best)
            {
                best = power;
                chosen = factor;
                m_values[branch] = value;
            }
        }
        if (chosen == 0.0)
        {
            return false;
        }
        gain += chosen * lever;
        for (Index i = 0; i < m_size; ++i)
        {
            m_column[i] = first[start + i] - (link ? second[start + i] : 0.0);
        }
        Add(&m_left[start], -chosen * left, m_column.data(), m_size);
        Add(&m_right[start], -chosen * right, m_column.data(), m_size);
        for (Index i = 0; i < m_size; ++i)
        {
            Add(&m_inverse(start, i), -Times(chosen, m_column[i]), m_column.data(), m_size);
        }
        return true;
    }

  private:
    const Circuit& m_circuit;
    RVector& m_values;
    Index m_size;      ///< Of a block.
    CVector m_column;  ///< The voltages that a unit current through one branch gives.
    CMatrix m_inverse; ///< Its blocks, stacked.
    CVector m_left;    ///< The voltages of one wave.
    CVector m_right;   ///< Those of the other.
};

} // namespace

double
Evaluate(const Circuit& circuit, const CircuitObjective& objective, const CircuitValues& values)
{
    std::vector<Network> networks;
    for (const RVector& setting : values)
    {
        networks.emplace_back(circuit, setting);
    }
    std::vector<Sensitivity> unused(values.size());
    return objective(networks, unused);
}

Ascent
ClimbCircuit(const Circuit& circuit,
             const CircuitObjective& objective,
             CircuitValues& values,
             uint32_t iterations,
             double tolerance)
{
    // An element carries 1/N of a beam, and its phase turns twice as fast as a component's angle.
    const double scale = static_cast<double>(circuit.GetSettings().elements) *
                         static_cast<double>(values.size()) / 8;
    CircuitLandscape landscape(circuit, objective, values);
    return Climb(landscape, {iterations, tolerance, scale});
}

void
ClimbStates(const Circuit& circuit,
            const CVector& left,
            const CVector& right,
            CircuitValues& values)
{
    if (circuit.GetBlockSize() > MAX_STEPPED_BLOCK)
    {
        throw Error("a circuit with bits may have groups of up to ",
                    MAX_STEPPED_BLOCK,
                    " elements, not ",
                    circuit.GetBlockSize());
    }
    std::vector<SteppedNetwork> networks;
    Complex gain = 0;
    for (RVector& setting : values)
    {
        const CVector leaving = Network(circuit, setting).Scatter(right);
        gain += (networks.empty() ? 1.0 : -1.0) * left.cwiseProduct(leaving).sum();
        networks.emplace_back(circuit, left, right, setting);
    }
    bool moved = true;
    for (int sweep = 0; moved && sweep < STATE_SWEEPS; ++sweep)
    {
        moved = false;
        for (std::size_t k = 0; k < networks.size(); ++k)
        {
            for (Index branch = 0; branch < values[k].size(); ++branch)
            {
                moved |= networks[k].Step(branch, k == 0 ? 1 : -1, gain);
            }
        }
    }
}

} // namespace ns3::bdris::detail
