// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-circuit-flags.h"

#include "ns3/bd-ris-circuit-design.h"
#include "ns3/bd-ris-coupling.h"
#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-program-io.h"
#include "ns3/bd-ris-touchstone.h"

namespace ns3::bdris
{

namespace
{

const TunedCircuit&
GetTuned(const ScatteringMatrix& phi)
{
    return dynamic_cast<const TunedCircuit&>(*phi.GetScatterer());
}

/// \return a table of every component in \p configurations
std::string
ListComponents(const Configurations& configurations)
{
    const Circuit& circuit = GetTuned(configurations[0]).GetCircuit();
    const ComponentSettings& settings = circuit.GetSettings().component;
    std::string text = "configuration,element,other,conductance_s,susceptance_s";
    text += settings.varactor ? ",capacitance_f\n" : "\n";
    for (std::size_t k = 0; k < configurations.size(); ++k)
    {
        const RVector& values = GetTuned(configurations[k]).GetSettings().front();
        for (Eigen::Index branch = 0; branch < values.size(); ++branch)
        {
            const auto [first, second] = circuit.GetTopology().GetBranches()[branch];
            const Component& component = circuit.GetComponent(branch);
            const Complex admittance = component.Admittance(values[branch]) / settings.impedance;
            text += std::to_string(k) + "," + std::to_string(first) + "," +
                    (first == second ? "ground" : std::to_string(second)) + "," +
                    NumberToText(admittance.real()) + "," + NumberToText(admittance.imag());
            text += settings.varactor
                        ? "," + NumberToText(component.Capacitance(values[branch])) + "\n"
                        : "\n";
        }
    }
    return text;
}

} // namespace

Network
GetNetwork(const ScatteringMatrix& phi)
{
    return {GetTuned(phi).GetCircuit(), GetTuned(phi).GetSettings().front()};
}

void
CircuitFlags::Add(Flags& flags)
{
    ComponentSettings& component = m_settings.component;
    flags.Add("topology",
              "The links within each group: full, tree, arrowhead, band:Q, stem:Q, or a list such "
              "as graph:0-1,1-2; a circuit is always reciprocal",
              m_settings.topology);
    flags.Add("qualityFactor",
              "A component's susceptance over its conductance; 0 stands for no loss",
              component.qualityFactor,
              0,
              1e12);
    flags.Add("maxSusceptance",
              "The largest susceptance of a component, in S; 0 stands for no limit",
              component.maxSusceptance,
              0,
              1e6);
    flags.Add("bits",
              "The bits that set each component; 0 makes it continuous",
              component.bits,
              0,
              16);
    flags.Add("varactor",
              "Makes each component a varactor's cell: L1,L2,R,Cmin,Cmax in H, ohm and F",
              m_varactor);
    flags.Add("impedance",
              "The impedance of an element on its own, to which its port is matched, in ohm",
              component.impedance,
              1e-3,
              1e6);
    flags.Add("frequency",
              "The frequency for a varactor and for Touchstone files, in Hz",
              component.carrier,
              1e6,
              1e13);
    flags.Add("coupling",
              "The elements' mutual impedances: none, dipoles, or a Touchstone file or a file of "
              "the matrix in ohm",
              m_coupling);
    flags.Add("structural",
              "Whether the elements' structural reflection is included",
              m_settings.structural);
    flags.Add("ignore",
              "What the design does not allow for",
              m_ignored,
              {"none", "loss", "coupling"});
    flags.Add("components", "A CSV file for the value of every component", m_components);
    flags.Add("touchstone",
              "A file NAME.sNp for the circuit's S-parameters, without its N elements; several "
              "configurations go to NAME-0.sNp and so on",
              m_touchstone);
}

void
CircuitFlags::Check(const Flags& flags)
{
    for (const char* name : {"topology",
                             "qualityFactor",
                             "maxSusceptance",
                             "bits",
                             "varactor",
                             "impedance",
                             "coupling",
                             "structural",
                             "ignore"})
    {
        m_hardware = m_hardware || flags.WasChanged(name);
    }
    m_settings.component.varactor = Varactor::Parse(m_varactor);
    if (flags.WasChanged("frequency") && m_varactor.empty() && m_touchstone.empty() &&
        CountTouchstonePorts(m_coupling) == 0)
    {
        throw Error(
            "--frequency needs --varactor, --touchstone, or a Touchstone file as --coupling");
    }
}

bool
CircuitFlags::IsWanted() const
{
    return m_hardware || !m_components.empty() || !m_touchstone.empty();
}

std::string
CircuitFlags::NameTouchstone(std::size_t number, std::size_t count) const
{
    std::string name = m_touchstone;
    return count > 1
               ? name.insert(std::min(name.rfind('.'), name.size()), "-" + std::to_string(number))
               : name;
}

std::vector<std::string>
CircuitFlags::ListFiles(uint32_t configurations) const
{
    std::vector<std::string> files{m_components,
                                   m_coupling == "none" || m_coupling == "dipoles" ? ""
                                                                                   : m_coupling};
    for (uint32_t k = 0; !m_touchstone.empty() && k < configurations; ++k)
    {
        files.push_back(NameTouchstone(k, configurations));
    }
    return files;
}

Design
CircuitFlags::Solve(const Designer& method, const DesignProblem& problem) const
{
    CircuitSettings settings = m_settings;
    const Eigen::Index n = settings.elements = problem.channel->GetElements();
    if (!m_touchstone.empty() &&
        (CountTouchstonePorts(m_touchstone) != n || n > MAX_DENSE_ELEMENTS))
    {
        throw Error("--touchstone needs a name that ends in .s",
                    n,
                    "p, and at most ",
                    MAX_DENSE_ELEMENTS,
                    " elements");
    }
    settings.groupSize = problem.architecture.groupSize;
    if (m_coupling == "dipoles")
    {
        settings.impedances =
            DipoleImpedances({static_cast<uint32_t>(n)}, settings.component.impedance);
    }
    else if (m_coupling != "none")
    {
        settings.impedances = ReadImpedances(m_coupling, settings.component.carrier);
    }
    return DesignCircuit(method, problem, std::make_shared<const Circuit>(settings), m_ignored);
}

void
CircuitFlags::Write(const Configurations& configurations) const
{
    if (!m_components.empty())
    {
        WriteFile(m_components, ListComponents(configurations));
    }
    for (std::size_t k = 0; !m_touchstone.empty() && k < configurations.size(); ++k)
    {
        CircuitSettings bare = GetTuned(configurations[k]).GetCircuit().GetSettings();
        bare.impedances = {};
        bare.structural = false;
        const Circuit circuit(bare);
        const Network network(circuit, GetTuned(configurations[k]).GetSettings().front());
        WriteTouchstone(NameTouchstone(k, configurations.size()),
                        network.Scatter(CMatrix::Identity(bare.elements, bare.elements)),
                        bare.component.carrier,
                        bare.component.impedance);
    }
}

} // namespace ns3::bdris
