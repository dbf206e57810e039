// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-circuit-response.h"

#include "ns3/bd-ris-beam-tuning.h"
#include "ns3/bd-ris-circuit-design.h"
#include "ns3/bd-ris-coupling.h"
#include "ns3/bd-ris-error.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(CircuitResponse);

namespace
{

/// \return whether \p tuned responds at \p frequency otherwise than at its carrier
bool
IsDetuned(const TunedCircuit& tuned, double frequency)
{
    const ComponentSettings& component = tuned.GetCircuit().GetSettings().component;
    return component.varactor && std::abs(frequency - component.carrier) > 1e-12 * frequency;
}

/// \return the values for \p circuit that come nearest to \p values of \p diagonal, whose only
///         links join the two sides of an element, with every other link open
RVector
Embed(const RVector& values, const Topology& diagonal, const Circuit& circuit)
{
    const Eigen::Index ports = diagonal.GetElements();
    RVector embedded(circuit.GetTopology().CountComponents());
    embedded.head(ports) = values.head(ports);
    for (Eigen::Index link = ports; link < embedded.size(); ++link)
    {
        const auto [first, second] = circuit.GetTopology().GetBranches()[link];
        const bool kept = values.size() > ports && first / 2 == second / 2;
        embedded[link] = circuit.GetComponent(link).Nearest(kept ? values[ports + first / 2] : 0);
    }
    return embedded;
}

} // namespace

template <auto Member, typename Value>
void
CircuitResponse::Set(Value value)
{
    this->*Member = std::move(value);
    m_circuit = nullptr;
}

template <auto Member, typename Value>
Value
CircuitResponse::Get() const
{
    return this->*Member;
}

TypeId
CircuitResponse::GetTypeId()
{
    using Self = CircuitResponse;
    using Text = std::string;
    static TypeId tid =
        TypeId("ns3::bdris::CircuitResponse")
            .SetParent<SurfaceResponse>()
            .SetGroupName("BdRis")
            .AddConstructor<CircuitResponse>()
            .AddAttribute("Topology",
                          "The links within each group of elements: full, tree, arrowhead, band:Q, "
                          "stem:Q, or a list such as graph:0-1,1-2.",
                          StringValue("full"),
                          MakeStringAccessor(&Self::Set<&Self::m_topology, Text>,
                                             &Self::Get<&Self::m_topology, Text>),
                          MakeStringChecker())
            .AddAttribute("QualityFactor",
                          "A component's susceptance over its conductance; 0 stands for no loss.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::Set<&Self::m_qualityFactor, double>,
                                             &Self::Get<&Self::m_qualityFactor, double>),
                          MakeDoubleChecker<double>(0, 1e12))
            .AddAttribute("MaxSusceptance",
                          "The largest susceptance of either sign that a component can take, in S; "
                          "0 stands for no limit.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::Set<&Self::m_maxSusceptance, double>,
                                             &Self::Get<&Self::m_maxSusceptance, double>),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("Varactor",
                          "Makes each component a varactor's cell, whose admittance depends on the "
                          "frequency: L1,L2,R,Cmin,Cmax in H, ohm and F.",
                          StringValue(""),
                          MakeStringAccessor(&Self::Set<&Self::m_varactor, Text>,
                                             &Self::Get<&Self::m_varactor, Text>),
                          MakeStringChecker())
            .AddAttribute(
                "Impedance",
                "The impedance of an element on its own, to which its port is matched, in ohm.",
                DoubleValue(50),
                MakeDoubleAccessor(&Self::Set<&Self::m_impedance, double>,
                                   &Self::Get<&Self::m_impedance, double>),
                MakeDoubleChecker<double>(1e-3, 1e6))
            .AddAttribute(
                "Coupling",
                "The elements' mutual impedances: none, or dipoles for those of dipoles a "
                "quarter of a wavelength long, whose own resistance is Impedance. A "
                "lossless one has 13.44 ohm.",
                StringValue("none"),
                MakeStringAccessor(&Self::Set<&Self::m_coupling, Text>,
                                   &Self::Get<&Self::m_coupling, Text>),
                MakeStringChecker())
            .AddAttribute(
                "StructuralReflection",
                "Whether the elements also reflect as a mirror does, whatever their circuit.",
                BooleanValue(false),
                MakeBooleanAccessor(&Self::Set<&Self::m_structural, bool>,
                                    &Self::Get<&Self::m_structural, bool>),
                MakeBooleanChecker())
            .AddAttribute(
                "Ignore",
                "What the design does not allow for: none, loss or coupling. The receiver "
                "still knows the response.",
                StringValue("none"),
                MakeStringAccessor(&Self::Set<&Self::m_ignored, Text>,
                                   &Self::Get<&Self::m_ignored, Text>),
                MakeStringChecker());
    return tid;
}

bool
CircuitResponse::IsCircuit() const
{
    return true;
}

CMatrix
CircuitResponse::GetImpedances(const ArrayGeometry& array) const
{
    if (m_coupling != "none" && m_coupling != "dipoles")
    {
        throw Error("Coupling is \"",
                    m_coupling,
                    "\"; it must be none or dipoles. MeasuredCircuitResponse reads a file");
    }
    return m_coupling == "none" ? CMatrix() : DipoleImpedances(array, m_impedance);
}

void
CircuitResponse::Build(const Tuning& tuning) const
{
    const ArrayGeometry& array = tuning.array;
    const uint32_t sides = tuning.transmitting ? 2 : 1;
    if (m_circuit && m_array.columns == array.columns && m_array.rows == array.rows &&
        m_array.spacing == array.spacing && m_array.wavelength == array.wavelength &&
        m_circuit->GetSettings().elements == sides * array.Size() &&
        m_circuit->GetSettings().groupSize == sides * tuning.architecture.groupSize &&
        m_circuit->GetSettings().component.bits == tuning.bits)
    {
        return;
    }
    if (!(array.wavelength > 0))
    {
        throw Error("a surface with a CircuitResponse needs a Medium before it is configured");
    }
    if (tuning.transmitting && m_coupling == "dipoles")
    {
        throw Error("Coupling=dipoles is for one side; a Transmitting surface needs a "
                    "MeasuredCircuitResponse with a File for both");
    }
    const CircuitSettings settings{sides * array.Size(),
                                   sides * tuning.architecture.groupSize,
                                   m_topology,
                                   {m_qualityFactor,
                                    m_maxSusceptance,
                                    tuning.bits,
                                    Varactor::Parse(m_varactor),
                                    m_impedance,
                                    SPEED_OF_LIGHT / array.wavelength},
                                   GetImpedances(array),
                                   m_structural};
    m_circuit = std::make_shared<const Circuit>(settings);
    m_believed.clear();
    m_array = array;
}

const Circuit&
CircuitResponse::GetBelieved(const Tuning& tuning) const
{
    const auto [diagonal, lossless] = tuning.shortcut;
    if (!diagonal && !lossless && m_ignored == "none")
    {
        return *m_circuit;
    }
    auto found = m_believed.find({diagonal, lossless});
    if (found == m_believed.end())
    {
        CircuitSettings settings =
            Ignoring(m_circuit->GetSettings(), lossless ? "loss" : m_ignored);
        if (diagonal)
        {
            settings.groupSize = tuning.transmitting ? 2 : 1;
            settings.topology = "full";
        }
        found = m_believed.emplace(std::pair(diagonal, lossless), Circuit(settings)).first;
    }
    return found->second;
}

std::vector<Shortcut>
CircuitResponse::ListShortcuts(const Tuning& tuning) const
{
    Build(tuning);
    std::vector<Shortcut> shortcuts;
    if (m_ignored != "none" || m_circuit->HasIdealComponents())
    {
        return shortcuts;
    }
    const bool lossy = m_circuit->GetSettings().component.IsLossy();
    if (lossy)
    {
        shortcuts.push_back({false, true});
    }
    if (tuning.architecture.GroupSizeFor(tuning.array.Size()) > 1)
    {
        shortcuts.push_back({true, false});
        if (lossy)
        {
            shortcuts.push_back({true, true});
        }
    }
    return shortcuts;
}

ScatteringMatrix
CircuitResponse::Tune(ScatteringMatrix phi, const Tuning& tuning) const
{
    Build(tuning);
    const bool masked = tuning.coded && tuning.mask.size() > 0;
    CVector outgoing =
        masked ? CVector(tuning.outgoing.cwiseProduct(tuning.mask)) : tuning.outgoing;
    CVector incoming = phi.ApplyAdjoint(outgoing);
    if (tuning.transmitting)
    {
        incoming = ToPorts(incoming, tuning.passage.fromBehind);
        outgoing = ToPorts(outgoing, tuning.passage.toBehind);
    }
    const Circuit& believed = GetBelieved(tuning);
    std::vector<RVector> settings = TuneBeam(believed, incoming, outgoing, tuning.coded);
    for (std::size_t i = 0; tuning.shortcut.diagonal && i < settings.size(); ++i)
    {
        settings[i] = Embed(settings[i], believed.GetTopology(), *m_circuit);
    }
    const std::vector<Topology::Branch>& branches = m_circuit->GetTopology().GetBranches();
    for (Eigen::Index branch = 0; masked && branch < settings[0].size(); ++branch)
    {
        if (tuning.mask[branches[branch].first / (tuning.transmitting ? 2 : 1)] == 0.0)
        {
            settings[0][branch] = settings[1][branch] = m_circuit->GetComponent(branch).Nearest(0);
        }
    }
    return tuning.transmitting
               ? TunedCircuit(m_circuit, std::move(settings)).GetBlock(tuning.passage)
               : TunedCircuit::Make(m_circuit, std::move(settings));
}

std::optional<ScatteringMatrix>
CircuitResponse::GetBlock(const ScatteringMatrix& phi, Passage tuned, Passage asked) const
{
    const auto* circuit = dynamic_cast<const TunedCircuit*>(phi.GetScatterer());
    return circuit != nullptr ? circuit->GetBlock(asked)
                              : SurfaceResponse::GetBlock(phi, tuned, asked);
}

bool
CircuitResponse::IsCoupled(const Tuning& tuning) const
{
    Build(tuning);
    return m_circuit->IsCoupled();
}

CMatrix
CircuitResponse::Whiten(const CMatrix& waves, const Tuning& tuning) const
{
    Build(tuning);
    return m_circuit->Whiten(waves);
}

CMatrix
CircuitResponse::Reflect(const ScatteringMatrix& phi,
                         const CMatrix& incoming,
                         double frequency) const
{
    const auto* tuned = dynamic_cast<const TunedCircuit*>(phi.GetScatterer());
    if (tuned == nullptr && (m_circuit ? m_circuit->IsCoupled() : m_coupling != "none"))
    {
        throw Error(
            "a surface with Coupling cannot switch its elements one by one, as a "
            "Calibration needs, or take any other matrix that its circuit was not tuned to");
    }
    return tuned != nullptr && IsDetuned(*tuned, frequency) ? tuned->At(frequency).Scatter(incoming)
                                                            : phi.Apply(incoming);
}

CMatrix
CircuitResponse::ReflectUncoded(const ScatteringMatrix& phi,
                                const CMatrix& incoming,
                                double frequency) const
{
    const auto* tuned = dynamic_cast<const TunedCircuit*>(phi.GetScatterer());
    if (tuned == nullptr || tuned->GetSettings().size() != 2)
    {
        throw Error(
            "a burst needs a configuration that the surface's circuit was tuned to for a code");
    }
    return IsDetuned(*tuned, frequency) ? tuned->At(frequency).ScatterUncoded(incoming)
                                        : tuned->ScatterUncoded(incoming);
}

uint64_t
CircuitResponse::CountComponents(Eigen::Index elements, Architecture architecture) const
{
    const bool built = m_circuit && m_circuit->GetSettings().elements == elements &&
                       m_circuit->GetSettings().groupSize == architecture.groupSize;
    return built ? m_circuit->GetTopology().CountComponents()
                 : Topology(m_topology, elements, architecture.groupSize).CountComponents();
}

} // namespace ns3::bdris
