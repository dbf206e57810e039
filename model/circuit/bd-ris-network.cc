// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-network.h"

#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-chain.h"

#include "ns3/bd-ris-error.h"

namespace ns3::bdris
{

namespace
{

using detail::Product;
using detail::Times;
using Eigen::Index;

constexpr Index MAX_COUPLED = 1024;
constexpr Index MAX_FACTOR_ENTRIES = 1 << 24;

/// Measured impedances may differ from their transpose by this share of the largest.
constexpr double ASYMMETRY = 1e-3;

/// A mode that radiates less than this share of the strongest is lost in the errors of Z.
constexpr double WEAKEST_MODE = 1e-6;

double
CountLinks(const Topology& topology)
{
    const auto elements = static_cast<double>(topology.GetElements());
    return std::max(1.0,
                    2 * (static_cast<double>(topology.CountComponents()) - elements) / elements);
}

void
RequireValues(const Circuit& circuit, const RVector& values)
{
    const Index count = circuit.GetTopology().CountComponents();
    if (values.size() != count || !std::isfinite(values.sum()))
    {
        throw Error("a circuit of ", count, " components needs as many finite values");
    }
}

/// \return right·diag(values^power)·leftᴴ of \p svd
CMatrix
InversePower(const detail::Svd& svd, double power)
{
    CMatrix scaled = svd.right;
    for (Index i = 0; i < scaled.cols(); ++i)
    {
        scaled.col(i) *= std::pow(svd.values[i], power);
    }
    return Product(scaled, svd.left.adjoint());
}

} // namespace

void
RequireCouplable(Index elements)
{
    if (elements > MAX_COUPLED)
    {
        throw Error("coupling is modelled for up to ", MAX_COUPLED, " elements, not ", elements);
    }
}

Circuit::Circuit(CircuitSettings settings)
    : m_settings(std::move(settings)),
      m_topology(m_settings.topology, m_settings.elements, m_settings.groupSize),
      m_ground(m_settings.component, 0),
      m_link(m_settings.component, CountLinks(m_topology))
{
    if (IsCoupled())
    {
        Couple();
    }
    for (Index row = 0; row < m_settings.elements; ++row)
    {
        m_nodes.firstColumn.push_back(IsCoupled() ? 0 : row);
    }
    for (const auto& [first, second] : m_topology.GetBranches())
    {
        m_nodes.firstColumn[second] = std::min(m_nodes.firstColumn[second], first);
    }
    m_nodes.rowStart.push_back(0);
    for (Index row = 0; row < m_settings.elements; ++row)
    {
        m_chain = m_chain && !IsCoupled() && row - m_nodes.firstColumn[row] <= 1;
        m_nodes.rowStart.push_back(m_nodes.rowStart.back() + row - m_nodes.firstColumn[row]);
    }
    if (m_nodes.rowStart.back() > MAX_FACTOR_ENTRIES)
    {
        throw Error("the topology's links span too many elements to be solved: number the elements "
                    "so that linked ones are close");
    }
}

void
Circuit::Couple()
{
    const CMatrix& given = m_settings.impedances;
    const Index n = m_settings.elements;
    RequireCouplable(n);
    if (given.rows() != n || given.cols() != n || !given.allFinite())
    {
        throw Error("the coupling is a matrix of ",
                    given.rows(),
                    " by ",
                    given.cols(),
                    ", but ",
                    n,
                    " elements need a square one of that many finite impedances");
    }
    if ((given - given.transpose()).cwiseAbs2().maxCoeff() >
        ASYMMETRY * ASYMMETRY * given.cwiseAbs2().maxCoeff())
    {
        throw Error("the coupling's impedances are not symmetric, as those of antennas are");
    }
    m_settings.impedances = (0.5 * (given + given.transpose())).eval();
    const CMatrix z = m_settings.impedances / m_settings.component.impedance;
    const detail::Svd resistance = detail::Decompose(z.real().cast<Complex>());
    // A symmetric matrix is positive definite if its left and right singular vectors agree.
    if (!(resistance.values[n - 1] > WEAKEST_MODE * resistance.values[0]) ||
        (resistance.left - resistance.right).cwiseAbs2().maxCoeff() > 1e-8)
    {
        throw Error("the real part of the coupling's impedances is not safely positive definite: "
                    "some currents would radiate no power, or less than none. Give the elements a "
                    "larger resistance of their own, or more room");
    }
    m_whitening = InversePower(resistance, -0.5);
    m_nodes.admittances = InversePower(detail::Decompose(z), -1);
    m_nodes.shorted = -2 * m_nodes.admittances;
    if (!m_settings.structural)
    {
        m_nodes.shorted += Product(m_whitening, m_whitening);
    }
}

bool
Circuit::HasIdealComponents() const
{
    const ComponentSettings& c = m_settings.component;
    return c.qualityFactor == 0 && c.maxSusceptance == 0 && c.bits == 0 && !c.varactor;
}

CMatrix
Circuit::Whiten(const CMatrix& x) const
{
    return IsCoupled() ? Product(m_whitening, x) : x;
}

CMatrix
Circuit::Drive(const CMatrix& x) const
{
    return IsCoupled() ? Product(m_nodes.admittances, x) : x;
}

Network::Network(const Circuit& circuit, RVector values, double frequency)
    : m_circuit(&circuit),
      m_values(std::move(values)),
      m_lower(CVector::Zero(circuit.GetNodes().rowStart.back())),
      m_pivots(CVector::Ones(circuit.GetSettings().elements))
{
    const std::vector<Topology::Branch>& branches = circuit.GetTopology().GetBranches();
    RequireValues(circuit, m_values);
    for (Index row = 0; circuit.IsCoupled() && row < m_pivots.size(); ++row)
    {
        m_lower.segment(circuit.GetNodes().rowStart[row], row) =
            circuit.GetNodes().admittances.col(row).head(row);
        m_pivots[row] = circuit.GetNodes().admittances(row, row);
    }
    frequency = frequency > 0 ? frequency : circuit.GetSettings().component.carrier;
    for (Index branch = 0; branch < m_values.size(); ++branch)
    {
        const auto [first, second] = branches[branch];
        const Complex admittance =
            circuit.GetComponent(branch).Admittance(m_values[branch], frequency);
        m_pivots[first] += admittance;
        if (second != first)
        {
            m_pivots[second] += admittance;
            m_lower[circuit.GetNodes().rowStart[second] + first -
                    circuit.GetNodes().firstColumn[second]] -= admittance;
        }
    }
    Factorise();
}

void
Network::Factorise()
{
    // The matrix has a positive definite real part, and so has what each step leaves of it. No
    // pivot is zero, and rows need no exchange.
    const std::vector<Index>& first = m_circuit->GetNodes().firstColumn;
    const std::vector<Index>& start = m_circuit->GetNodes().rowStart;
    for (Index i = 0; i < m_pivots.size(); ++i)
    {
        Complex* row = m_lower.data() + start[i];
        for (Index j = first[i] + 1; j < i; ++j)
        {
            const Index from = std::max(first[i], first[j]);
            row[j - first[i]] -= detail::Overlap(m_lower.data() + start[j] + (from - first[j]),
                                                 row + (from - first[i]),
                                                 j - from);
        }
        Complex pivot = m_pivots[i];
        for (Index j = first[i]; j < i; ++j, ++row)
        {
            const Complex factor = Times(*row, m_pivots[j]);
            pivot -= Times(factor, *row);
            *row = std::conj(factor);
        }
        m_pivots[i] = std::conj(pivot) * (1 / std::norm(pivot));
    }
}

CMatrix
Network::Solve(CMatrix currents) const
{
    const Index n = m_pivots.size();
    if (currents.rows() != n)
    {
        throw Error("a circuit of ", n, " elements was given ", currents.rows());
    }
    const Index* first = m_circuit->GetNodes().firstColumn.data();
    const Index* start = m_circuit->GetNodes().rowStart.data();
    for (Index column = 0; column < currents.cols(); ++column)
    {
        Complex* x = &currents(0, column);
        for (Index i = 0; i < n; ++i)
        {
            x[i] -= detail::Overlap(m_lower.data() + start[i], x + first[i], i - first[i]);
        }
        // The way back works on conjugates, since that is how L is kept.
        for (Index i = 0; i < n; ++i)
        {
            x[i] = std::conj(Times(x[i], m_pivots[i]));
        }
        for (Index i = n - 1; i >= 0; --i)
        {
            detail::Add(x + first[i], -x[i], m_lower.data() + start[i], i - first[i]);
            x[i] = std::conj(x[i]);
        }
    }
    return currents;
}

CMatrix
Network::Scatter(const CMatrix& x) const
{
    if (m_circuit->IsCoupled() && x.rows() == m_pivots.size())
    {
        return 2 * m_circuit->Drive(Solve(m_circuit->Drive(x))) +
               Product(m_circuit->GetNodes().shorted, x);
    }
    CMatrix leaving = Solve(x);
    leaving = 2 * leaving - (m_circuit->GetSettings().structural ? 2.0 : 1.0) * x;
    return leaving;
}

RMatrix
Network::GetSusceptances() const
{
    RMatrix matrix = RMatrix::Zero(m_pivots.size(), m_pivots.size());
    for (Index branch = 0; branch < m_values.size(); ++branch)
    {
        const auto [first, second] = m_circuit->GetTopology().GetBranches()[branch];
        const double susceptance = m_values[branch] / m_circuit->GetSettings().component.impedance;
        matrix(first, first) += susceptance;
        if (second != first)
        {
            matrix(second, second) += susceptance;
            matrix(first, second) = matrix(second, first) = -susceptance;
        }
    }
    return matrix;
}

TunedCircuit::TunedCircuit(std::shared_ptr<const Circuit> circuit,
                           std::vector<RVector> settings,
                           double frequency)
    : m_circuit(std::move(circuit)),
      m_settings(std::move(settings))
{
    if (!m_circuit || m_settings.empty() || m_settings.size() > 2)
    {
        throw Error("a configuration needs a circuit, and one or two settings of it");
    }
    frequency = frequency > 0 ? frequency : m_circuit->GetSettings().component.carrier;
    if (m_settings.size() == 2 && m_circuit->IsChain())
    {
        RequireValues(*m_circuit, m_settings[0]);
        RequireValues(*m_circuit, m_settings[1]);
        m_chain = detail::FactoriseChains(*m_circuit, m_settings[0], m_settings[1], frequency);
        return;
    }
    for (const RVector& values : m_settings)
    {
        m_networks.emplace_back(*m_circuit, values, frequency);
    }
}

ScatteringMatrix
TunedCircuit::Make(const std::shared_ptr<const Circuit>& circuit, std::vector<RVector> settings)
{
    const auto tuned = std::make_shared<TunedCircuit>(circuit, std::move(settings));
    return ScatteringMatrix::FromScatterer(tuned,
                                           circuit->GetSettings().elements,
                                           circuit->GetBlockSize());
}

ScatteringMatrix
TunedCircuit::GetBlock(Passage passage) const
{
    const auto block = std::make_shared<TunedCircuit>(*this);
    block->m_passage = passage;
    return ScatteringMatrix::FromScatterer(block,
                                           m_circuit->GetSettings().elements / 2,
                                           m_circuit->GetBlockSize() / 2);
}

TunedCircuit
TunedCircuit::At(double frequency) const
{
    TunedCircuit detuned(m_circuit, m_settings, frequency);
    detuned.m_passage = m_passage;
    return detuned;
}

CMatrix
TunedCircuit::Scatter(const CMatrix& x) const
{
    return m_passage
               ? FromPorts(ScatterPorts(ToPorts(x, m_passage->fromBehind)), m_passage->toBehind)
               : ScatterPorts(x);
}

CMatrix
TunedCircuit::ScatterBack(const CMatrix& x) const
{
    return m_passage
               ? FromPorts(ScatterPorts(ToPorts(x, m_passage->toBehind)), m_passage->fromBehind)
               : ScatterPorts(x);
}

CMatrix
TunedCircuit::ScatterUncoded(const CMatrix& x) const
{
    return m_passage ? FromPorts(ScatterPortsUncoded(ToPorts(x, m_passage->fromBehind)),
                                 m_passage->toBehind)
                     : ScatterPortsUncoded(x);
}

CMatrix
TunedCircuit::ScatterPorts(const CMatrix& x) const
{
    if (m_chain.size() > 0)
    {
        return detail::SolveChains(m_chain, x, -1);
    }
    CMatrix leaving = m_networks[0].Scatter(x);
    if (m_networks.size() == 2)
    {
        leaving = 0.5 * (leaving - m_networks[1].Scatter(x));
    }
    return leaving;
}

CMatrix
TunedCircuit::ScatterPortsUncoded(const CMatrix& x) const
{
    if (m_chain.size() > 0)
    {
        return detail::SolveChains(m_chain, x, 1) -
               (m_circuit->GetSettings().structural ? 2.0 : 1.0) * x;
    }
    if (m_networks.size() == 1)
    {
        return {};
    }
    return 0.5 * (m_networks[0].Scatter(x) + m_networks[1].Scatter(x));
}

} // namespace ns3::bdris
