// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-surface-phased-array-loss-model.h"

#ifdef BD_RIS_HAS_PHASED_ARRAY_LOSS_MODEL

#include "detail/bd-ris-beamformed-link.h"

#include "ns3/bd-ris-error.h"
#include "ns3/boolean.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-phy.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

#include <string_view>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(SurfacePhasedArrayLossModel);

namespace
{

/// \return whether this is ns-3.\p minor or later; a development version counts as the latest
constexpr bool
IsAtLeast(std::string_view minor)
{
    const std::string_view version = BD_RIS_NS3_VERSION;
    return version.substr(0, 2) != "3." || version.substr(2, 2) >= minor;
}

/// Whether arrays have ports, and signals a channel matrix between them, as from ns-3.41 on.
template <typename Array, typename = void>
constexpr bool HAS_PORTS = false;
template <typename Array>
constexpr bool HAS_PORTS<Array, std::void_t<decltype(&Array::GetNumPorts)>> = true;

/// \return the power spectral density of \p signal
template <typename Signal>
auto&
DensityOf(Signal& signal)
{
    if constexpr (std::is_same_v<std::remove_const_t<Signal>, SpectrumValue>)
    {
        return signal;
    }
    else
    {
        return *signal.psd;
    }
}

/// \return a copy of \p signal, as a model returns it, without any power
template <typename Received, typename Signal>
Received
Silence(const Signal& signal)
{
    Received silence;
    if constexpr (std::is_same_v<Received, Ptr<SpectrumValue>>)
    {
        silence = DensityOf(signal).Copy();
    }
    else
    {
        silence = signal.Copy();
    }
    DensityOf(*silence) = 0;
    return silence;
}

/// \return the end of a link at \p mobility, with \p array and its weights, or their \p conjugate
template <typename Array>
detail::BeamformedEnd
MakeEnd(const Ptr<MobilityModel>& mobility, const Array& array, bool conjugate)
{
    Eigen::Index ports = 1;
    if constexpr (HAS_PORTS<Array>)
    {
        ports = array.GetNumPorts();
    }
    const auto gain = [&array, ports, conjugate](const Point& ray) {
        const auto weights = array.GetBeamformingVector();
        const auto term = [&](std::size_t element, std::size_t weight) {
            const double phase = 2 * PI * ray.dot(ToPoint(array.GetElementLocation(element)));
            return (conjugate ? std::conj(weights[weight]) : weights[weight]) *
                   std::polar(1.0, phase);
        };
        // The Medium's paths are vertically polarised, which is the second part of a pattern.
        const Angles angles(ToVector(ray));
        CVector sums = CVector::Zero(ports);
        if constexpr (HAS_PORTS<Array>)
        {
            // As in ns-3, every port has the weights of the first.
            for (Eigen::Index port = 0; port < ports; ++port)
            {
                const std::size_t first = array.ArrayIndexFromPortIndex(port, 0);
                for (std::size_t i = 0; i < array.GetNumElemsPerPort(); ++i)
                {
                    const std::size_t element = array.ArrayIndexFromPortIndex(port, i);
                    sums[port] += term(element, element - first);
                }
                sums[port] *= array.GetElementFieldPattern(angles, array.GetElemPol(first)).second;
            }
        }
        else
        {
            for (std::size_t element = 0; element < array.GetNumberOfElements(); ++element)
            {
                sums[0] += term(element, element);
            }
            sums[0] *= array.GetElementFieldPattern(angles).second;
        }
        return sums;
    };
    return {Endpoint::Of(mobility), ports, gain};
}

/// \return page \p band of one of ns-3's \p matrices
template <typename Matrices>
auto
PageOf(Matrices& matrices, std::size_t band)
{
    using Page = std::conditional_t<std::is_const_v<Matrices>, const CMatrix, CMatrix>;
    return Eigen::Map<Page>(matrices.GetPagePtr(band),
                            matrices.GetNumRows(),
                            matrices.GetNumCols());
}

/// \return the density that \p channel, between ports, gives \p signal in \p band, by the rule of
///         this release's 3GPP model
template <typename Signal>
double
Receive(const Signal& signal, const CMatrix& channel, std::size_t band)
{
    if constexpr (!std::is_same_v<Signal, SpectrumValue>)
    {
        if (signal.precodingMatrix)
        {
            return (channel * PageOf(*signal.precodingMatrix, band)).squaredNorm();
        }
    }
    return IsAtLeast("44")
               ? channel.rowwise().sum().squaredNorm() / static_cast<double>(channel.cols())
               : std::norm(channel(0, 0));
}

/**
 * Adds to a signal what the Medium's paths bring.
 * \param received what has arrived without them
 * \param alone whether that is nothing
 * \param brought gives their channel in a band, scaled by the root of the density that was sent
 * \param size the number of the receiver's ports, and of the sender's
 */
template <typename Signal, typename Brought>
void
Add(Signal& received,
    [[maybe_unused]] bool alone,
    const Brought& brought,
    [[maybe_unused]] std::array<Eigen::Index, 2> size)
{
    SpectrumValue& density = DensityOf(received);
    const std::size_t bands = density.GetValuesN();
    if constexpr (!std::is_same_v<Signal, SpectrumValue>)
    {
        if (alone || received.spectrumChannelMatrix)
        {
            using Matrices = std::decay_t<decltype(*received.spectrumChannelMatrix)>;
            const auto matrices = alone ? Create<Matrices>(size[0], size[1], bands)
                                        : Create<Matrices>(*received.spectrumChannelMatrix);
            for (std::size_t band = 0; band < bands; ++band)
            {
                PageOf(*matrices, band) += brought(band);
                density[band] = Receive(received, PageOf(*matrices, band), band);
            }
            received.spectrumChannelMatrix = matrices;
            return;
        }
    }
    for (std::size_t band = 0; band < bands; ++band)
    {
        density[band] += Receive(received, brought(band), band);
    }
}

/// Fixes the streams of \p model, from \p stream on, where it has any. \return how many it used
template <typename Model, typename Array = PhasedArrayModel>
int64_t
AssignStreamsOf([[maybe_unused]] const Ptr<Model>& model, [[maybe_unused]] int64_t stream)
{
    if constexpr (HAS_PORTS<Array>)
    {
        return model ? model->AssignStreams(stream) : 0;
    }
    return 0;
}

} // namespace

TypeId
SurfacePhasedArrayLossModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::SurfacePhasedArrayLossModel")
                            .SetParent<PhasedArraySpectrumPropagationLossModel>()
                            .SetGroupName("BdRis");
    return tid;
}

Ptr<SurfacePhasedArrayLossModel>
SurfacePhasedArrayLossModel::Install(Ptr<SpectrumChannel> channel,
                                     Ptr<SurfacePropagationLossModel> surfaces)
{
    if (!DynamicCast<MultiModelSpectrumChannel>(channel) || !surfaces)
    {
        throw Error("the loss model for phased arrays needs a MultiModelSpectrumChannel, and the "
                    "loss model that has the surfaces");
    }
    if (channel->GetSpectrumPropagationLossModel())
    {
        throw Error("a channel with a SpectrumPropagationLossModel ignores any model for phased "
                    "arrays");
    }
    auto model = CreateObject<SurfacePhasedArrayLossModel>();
    model->m_surfaces = surfaces;
    model->m_inner = channel->GetPhasedArraySpectrumPropagationLossModel();
    model->m_pathLoss = channel->GetPropagationLossModel();
    bool twice = PeekPointer(DynamicCast<SurfacePhasedArrayLossModel>(model->m_inner)) != nullptr;
    for (auto link = model->m_pathLoss; link; link = link->GetNext())
    {
        twice |= PeekPointer(DynamicCast<SurfacePropagationLossModel>(link)) != nullptr;
    }
    if (twice)
    {
        throw Error("this channel has a model of the surfaces already, and would count them twice");
    }
    PointerValue directModel;
    surfaces->GetAttribute("DirectModel", directModel);
    if (directModel.GetObject() || (model->m_pathLoss && !model->m_inner))
    {
        throw Error("a DirectModel, or a channel's PropagationLossModel alone, gives no directions "
                    "for phased arrays: give the channel a model for them too, or no model at all");
    }
    channel->AddPhasedArraySpectrumPropagationLossModel(model);
    // The channel has chained its own model to this one, and would keep only that one's result.
    model->SetNext(nullptr);
    channel->TraceConnectWithoutContext(
        "PathLoss",
        MakeCallback(&SurfacePhasedArrayLossModel::NoteLoss, model));
    return model;
}

Ptr<PhasedArraySpectrumPropagationLossModel>
SurfacePhasedArrayLossModel::GetInnerModel() const
{
    return m_inner;
}

void
SurfacePhasedArrayLossModel::DoDispose()
{
    m_surfaces = nullptr;
    m_inner = nullptr;
    m_pathLoss = nullptr;
    m_losses.clear();
    PhasedArraySpectrumPropagationLossModel::DoDispose();
}

int64_t
SurfacePhasedArrayLossModel::DoAssignStreams(int64_t stream)
{
    return AssignStreamsOf(m_inner, stream);
}

void
SurfacePhasedArrayLossModel::NoteLoss(Ptr<const SpectrumPhy> sender,
                                      Ptr<const SpectrumPhy> receiver,
                                      double lossDb)
{
    m_losses[{PeekPointer(sender->GetAntenna()), PeekPointer(receiver->GetAntenna())}] = lossDb;
}

double
SurfacePhasedArrayLossModel::TakeStraightGain(const Link& link,
                                              const Ptr<MobilityModel>& a,
                                              const Ptr<MobilityModel>& b) const
{
    // To ask the model a second time would give another draw of any fading.
    const auto noted = m_losses.extract(link);
    const double gainDb = noted        ? -noted.mapped()
                          : m_pathLoss ? m_pathLoss->CalcRxPower(0, a, b)
                                       : 0;
    return std::pow(10.0, gainDb / 10);
}

SurfacePhasedArrayLossModel::Received
SurfacePhasedArrayLossModel::DoCalcRxPowerSpectralDensity(Sent signal,
                                                          Ptr<const MobilityModel> a,
                                                          Ptr<const MobilityModel> b,
                                                          Ptr<const PhasedArrayModel> aArray,
                                                          Ptr<const PhasedArrayModel> bArray) const
{
    if (!m_surfaces)
    {
        throw Error("a SurfacePhasedArrayLossModel works only once Install() has made it");
    }
    if (!aArray || !bArray)
    {
        throw Error("every radio on a channel for phased arrays needs a PhasedArrayModel");
    }
    BooleanValue direct;
    m_surfaces->GetAttribute("DirectPath", direct);
    const bool alone = !m_inner || !direct.Get();
    Received received = alone ? Silence<Received>(*signal)
                              : m_inner->CalcRxPowerSpectralDensity(signal, a, b, aArray, bArray);

    // From ns-3.47 on, the 3GPP model conjugates the weights of the array that received first.
    std::array<bool, 2> conjugate{false, false};
    if (const auto threeGpp = DynamicCast<ThreeGppSpectrumPropagationLossModel>(m_inner);
        IsAtLeast("47") && threeGpp)
    {
        const bool reverse = threeGpp->GetChannelModel()
                                 ->GetChannel(a, b, aArray, bArray)
                                 ->IsReverse(aArray->GetId(), bArray->GetId());
        conjugate = {reverse, !reverse};
    }
    const detail::BeamformedEnd from = MakeEnd(ConstCast<MobilityModel>(a), *aArray, conjugate[0]);
    const detail::BeamformedEnd to = MakeEnd(ConstCast<MobilityModel>(b), *bArray, conjugate[1]);
    detail::BeamformedLink link(*m_surfaces->GetMedium(),
                                m_surfaces->GetSurfaces(),
                                from,
                                to,
                                !m_inner && direct.Get());

    const double straight = TakeStraightGain({PeekPointer(aArray), PeekPointer(bArray)},
                                             from.end.mobility,
                                             to.end.mobility);
    const SpectrumValue& density = DensityOf(*signal);
    const auto brought = [&](std::size_t band) -> CMatrix {
        if (density[band] == 0)
        {
            return CMatrix::Zero(to.ports, from.ports);
        }
        return std::sqrt(density[band] / straight) *
               link.At(density.ConstBandsBegin()[static_cast<std::ptrdiff_t>(band)].fc);
    };
    Add(*received, alone, brought, {to.ports, from.ports});
    return received;
}

} // namespace ns3::bdris

#endif
