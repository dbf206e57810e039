// SPDX-License-Identifier: GPL-2.0-or-later

// The surfaces in links between ns-3's own phased arrays.

#include "bd-ris-test-scene.h"

#include "ns3/bd-ris-surface-phased-array-loss-model.h"

#ifdef BD_RIS_HAS_PHASED_ARRAY_LOSS_MODEL

#include "ns3/bd-ris-compat.h"
#include "ns3/bd-ris-lossless-response.h"
#include "ns3/boolean.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/pointer.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/three-gpp-antenna-model.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

using namespace ns3;
using namespace ns3::bdris;
using test::Db;
using test::WAVELENGTH;

namespace
{

test::Suite g_suite("bd-ris-phased-array");

constexpr double CARRIER = 28e9;
constexpr int ELEMENTS = 24; ///< Of a surface, in a line along x.
const std::vector<double> OFFSETS{-900e6, -37e6, 0, 37e6, 74e6, 111e6, 400e6};

Ptr<Node>
NodeAt(const Point& position)
{
    auto node = CreateObject<Node>();
    node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    node->GetObject<MobilityModel>()->SetPosition(ToVector(position));
    return node;
}

/// A radio with a planar array, which keeps the last signal that it has received.
struct Radio : detail::PortableSpectrumPhy
{
    Radio(const Point& at, uint32_t rows, uint32_t columns, double bearing)
        : position(at),
          mobility(NodeAt(at)->GetObject<MobilityModel>()),
          size(rows * columns)
    {
        array->SetAttribute("NumRows", UintegerValue(rows));
        array->SetAttribute("NumColumns", UintegerValue(columns));
        array->SetAttribute("BearingAngle", DoubleValue(bearing));
    }

    /// \return ns-3's steering vector towards \p point, which as weights gives the most gain
    CVector Steering(const Point& point) const
    {
        const auto steering = array->GetSteeringVector(Angles(ToVector(point - position)));
        CVector result(size);
        for (Eigen::Index i = 0; i < size; ++i)
        {
            result[i] = steering[i];
        }
        return result;
    }

    void SetWeights(const CVector& values)
    {
        weights = values.normalized();
        PhasedArrayModel::ComplexVector vector(size);
        for (Eigen::Index i = 0; i < size; ++i)
        {
            vector[i] = weights[i];
        }
        array->SetBeamformingVector(vector);
    }

    /// \return the amplitude gain towards \p point
    Complex Gain(const Point& point) const
    {
        return Steering(point).dot(weights) *
               array->GetElementFieldPattern(Angles(ToVector(point - position))).second;
    }

    void SetDevice(Ptr<NetDevice>) override
    {
    }

    Ptr<NetDevice> GetDevice() const override
    {
        return nullptr;
    }

    void SetMobility(Ptr<MobilityModel>) override
    {
    }

    Ptr<MobilityModel> GetMobility() const override
    {
        return mobility;
    }

    void SetChannel(Ptr<SpectrumChannel>) override
    {
    }

    Ptr<const SpectrumModel> GetRxSpectrumModel() const override
    {
        return bands;
    }

    Ptr<Object> GetChannelAntenna() const override
    {
        return array;
    }

    void StartRx(Ptr<SpectrumSignalParameters> params) override
    {
        heard = params;
        heard->txPhy = nullptr;
    }

    Point position;
    Ptr<MobilityModel> mobility;
    Eigen::Index size;
    Ptr<UniformPlanarArray> array = CreateObject<UniformPlanarArray>();
    CVector weights;
    Ptr<SpectrumModel> bands;
    Ptr<SpectrumSignalParameters> heard;
};

/// Two radios on a channel.
struct Link
{
    explicit Link(const Point& user = {6, 4, 1.5})
        : a(CreateObject<Radio>(Point(-10, 0, 5), 2, 8, 0.6)),
          b(CreateObject<Radio>(user, 2, 4, 2.1))
    {
        std::vector<double> centres;
        centres.reserve(OFFSETS.size());
        for (const double offset : OFFSETS)
        {
            centres.push_back(CARRIER + offset);
        }
        a->bands = b->bands = Create<SpectrumModel>(centres);
        channel->AddRx(a);
        channel->AddRx(b);
        surfaces->SetMedium(medium);
    }

    /// \return a new surface at \p position, which is focused between the radios
    Ptr<Surface> AddSurface(const Point& position)
    {
        auto surface = CreateObject<Surface>();
        surface->SetAttribute("Columns", UintegerValue(ELEMENTS));
        surface->SetMedium(medium);
        NodeAt(position)->AggregateObject(surface);
        surface->Focus(surface->GetArray().pose.DirectionOf(b->position), a->position);
        surfaces->AddSurface(surface);
        return surface;
    }

    /// Gives the channel ns-3's 3GPP model, in line of sight.
    void AddThreeGpp() const
    {
        auto model = CreateObject<ThreeGppSpectrumPropagationLossModel>();
        model->SetChannelModelAttribute("Frequency", DoubleValue(CARRIER));
        model->SetChannelModelAttribute("Scenario", StringValue("UMi-StreetCanyon"));
        model->SetChannelModelAttribute(
            "ChannelConditionModel",
            PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
        DynamicCast<ThreeGppChannelModel>(model->GetChannelModel())->AssignStreams(1);
        channel->AddPhasedArraySpectrumPropagationLossModel(model);
    }

    Ptr<SurfacePhasedArrayLossModel> Install() const
    {
        return SurfacePhasedArrayLossModel::Install(channel, surfaces);
    }

    /// \return a signal with the density 1 in each band
    Ptr<SpectrumSignalParameters> MakeSignal() const
    {
        auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(a->bands);
        *signal->psd = 1;
        signal->duration = MicroSeconds(1);
        return signal;
    }

    /// \return what arrives of \p signal, from a to b unless \p back
    Ptr<SpectrumSignalParameters> Send(bool back = false,
                                       Ptr<SpectrumSignalParameters> signal = nullptr) const
    {
        signal = signal ? signal : MakeSignal();
        signal->txPhy = back ? b : a;
        channel->StartTx(signal);
        Simulator::Stop(NanoSeconds(1));
        Simulator::Run();
        return (back ? a : b)->heard;
    }

    Ptr<Radio> a;
    Ptr<Radio> b;
    Ptr<Medium> medium = CreateObject<Medium>();
    Ptr<SurfacePropagationLossModel> surfaces = CreateObject<SurfacePropagationLossModel>();
    Ptr<SpectrumChannel> channel = CreateObject<MultiModelSpectrumChannel>();
};

/// \return the gain from \p p to \p q in \p band, with the carrier's amplitude
Complex
Hop(const Point& p, const Point& q, std::size_t band)
{
    const double d = (p - q).norm();
    return std::polar(WAVELENGTH / (4 * PI * d),
                      -2 * PI * d * (CARRIER + OFFSETS[band]) / 299792458.0);
}

/// \return the gain from \p from to \p to through \p surface in \p band, element by element
Complex
Through(const Surface& surface, const Point& from, const Point& to, std::size_t band)
{
    const Point centre = surface.GetEndpoint().position;
    CVector in(ELEMENTS);
    CVector out(ELEMENTS);
    for (int n = 0; n < ELEMENTS; ++n)
    {
        const Point element = centre + Point(((ELEMENTS - 1) / 2.0 - n) * WAVELENGTH / 2, 0, 0);
        in[n] = Hop(from, element, band);
        out[n] = Hop(element, to, band);
    }
    return out.cwiseProduct(surface.GetConfiguration().Apply(in)).sum();
}

/// \return the same between the arrays of \p from and \p to
Complex
Through(const Surface& surface, const Radio& from, const Radio& to, std::size_t band)
{
    const Point centre = surface.GetEndpoint().position;
    return from.Gain(centre) * to.Gain(centre) * Through(surface, from.position, to.position, band);
}

CVector
Draw(Eigen::Index size, const NormalSource& normal)
{
    return CVector::NullaryExpr(size, [&] { return Complex{normal(), normal()}; });
}

BD_RIS_TEST(EachBandIsTheSumOverElementsAndPathsInEitherDirection)
{
    const NormalSource normal = test::Normal(1);
    for (const bool direct : {false, true})
    {
        Link link;
        link.surfaces->SetAttribute("DirectPath", BooleanValue(direct));
        link.a->array->SetAttribute("AntennaElement",
                                    PointerValue(CreateObject<ThreeGppAntennaModel>()));
        link.a->array->SetAttribute("DowntiltAngle", DoubleValue(0.2));
        link.b->array->SetAttribute("PolSlantAngle", DoubleValue(0.5));
        const std::vector surfaces{link.AddSurface({0, 20, 3}), link.AddSurface({7, 5, 2})};
        // This Φ is not symmetric, so the directions differ.
        surfaces[1]->SetConfiguration(
            ScatteringMatrix::Mapping(Draw(ELEMENTS, normal), Draw(ELEMENTS, normal), {0, false}));
        link.Install();
        for (const bool back : {false, true, false})
        {
            link.a->SetWeights(Draw(link.a->size, normal));
            link.b->SetWeights(Draw(link.b->size, normal));
            const Radio& from = back ? *link.b : *link.a;
            const Radio& to = back ? *link.a : *link.b;
            const SpectrumValue density = *link.Send(back)->psd;
            for (std::size_t band = 0; band < OFFSETS.size(); ++band)
            {
                Complex field =
                    Through(*surfaces[0], from, to, band) + Through(*surfaces[1], from, to, band);
                if (direct)
                {
                    field += from.Gain(to.position) * to.Gain(from.position) *
                             Hop(from.position, to.position, band);
                }
                BD_RIS_EXPECT_NEAR(density[band] / std::norm(field), 1, 1e-6, direct << band);
            }
        }
    }
}

/// A surface that passes more at higher frequencies.
struct SlopingResponse : LosslessResponse
{
    CMatrix Reflect(const ScatteringMatrix& phi,
                    const CMatrix& incoming,
                    double frequency) const override
    {
        return (0.5 + (frequency - CARRIER) / 2e9) * phi.Apply(incoming);
    }
};

BD_RIS_TEST(TheResponseIsAskedAtEachBandsFrequency)
{
    Link link;
    link.surfaces->SetAttribute("DirectPath", BooleanValue(false));
    const Ptr<Surface> surface = link.AddSurface({0, 20, 3});
    surface->SetResponse(CreateObject<SlopingResponse>());
    link.a->SetWeights(link.a->Steering({0, 20, 3}));
    link.b->SetWeights(link.b->Steering({0, 20, 3}));
    link.Install();
    const SpectrumValue density = *link.Send()->psd;
    for (std::size_t band = 0; band < OFFSETS.size(); ++band)
    {
        BD_RIS_EXPECT_NEAR(std::sqrt(density[band]) /
                               std::abs(Through(*surface, *link.a, *link.b, band)),
                           0.5 + OFFSETS[band] / 2e9,
                           1e-6,
                           band);
    }
}

/// \return the density in \p band when \p field joins the signal \p own of the channel's models
template <typename Signal>
auto
Joined(const Signal& own, double field, std::size_t band, int /*preferred*/)
    -> decltype(own.spectrumChannelMatrix, std::pair<double, double>())
{
    // Fields add, so the amplitude lies between their difference and their sum.
    const double amplitude = std::sqrt((*own.psd)[band]);
    return {std::pow(amplitude - field, 2), std::pow(amplitude + field, 2)};
}

template <typename Signal>
std::pair<double, double>
Joined(const Signal& own, double field, std::size_t band, long /*otherwise*/)
{
    const double sum = (*own.psd)[band] + field * field;
    return {sum, sum};
}

BD_RIS_TEST(TheChannelsOwnModelsKeepTheDirectSignalAndSpareTheReflection)
{
    // The path loss is another in each signal.
    const auto makeLink = [](Link& link) {
        auto loss = CreateObject<RandomPropagationLossModel>();
        loss->SetAttribute("Variable", StringValue("ns3::UniformRandomVariable[Min=90|Max=170]"));
        loss->AssignStreams(9);
        link.channel->AddPropagationLossModel(loss);
        link.AddThreeGpp();
        link.a->SetWeights(link.a->Steering({0, 20, 3}));
        link.b->SetWeights(link.b->Steering({0, 20, 3}));
    };
    Link plain;
    makeLink(plain);
    Link link;
    makeLink(link);
    const Ptr<Surface> surface = link.AddSurface({0, 20, 3});
    link.Install();
    // Real weights mean the same whether or not a release conjugates them.
    plain.b->SetWeights(CVector::Unit(plain.b->size, 0));
    link.b->SetWeights(plain.b->weights);
    for (int i = 0; i < 12; ++i)
    {
        const auto own = plain.Send();
        const SpectrumValue density = *link.Send()->psd;
        for (std::size_t band = 0; band < OFFSETS.size(); ++band)
        {
            const double field = std::abs(Through(*surface, *link.a, *link.b, band));
            const auto [least, most] = Joined(*own, field, band, 0);
            BD_RIS_EXPECT_WITHIN(density[band], least * (1 - 1e-6), most * (1 + 1e-6), i);
        }
    }
}

BD_RIS_TEST(WeightsPointWhereTheyDoInTheThreeGppModel)
{
    // Each radio sees the surface almost where it sees the other one.
    const auto bestWeights = [](bool bySurface) {
        Link link({40, 0, 1.5});
        link.AddThreeGpp();
        if (bySurface)
        {
            link.AddSurface({15, 0.5, 3.25});
            link.surfaces->SetAttribute("DirectPath", BooleanValue(false));
            link.Install();
        }
        std::vector<double> powers;
        for (int choice = 0; choice < 4; ++choice)
        {
            const CVector a = link.a->Steering(link.b->position);
            const CVector b = link.b->Steering(link.a->position);
            link.a->SetWeights(choice % 2 == 0 ? a : CVector(a.conjugate()));
            link.b->SetWeights(choice / 2 == 0 ? b : CVector(b.conjugate()));
            powers.push_back(Sum(*link.Send()->psd));
            powers.back() = std::min(powers.back(), Sum(*link.Send(true)->psd));
        }
        return std::max_element(powers.begin(), powers.end()) - powers.begin();
    };
    const auto expected = bestWeights(false);
    BD_RIS_EXPECT(bestWeights(true) == expected, expected);
}

/// Checks the matrix between ports, if \p Signal has one. \return the largest relative error
template <typename Signal>
auto
ErrorOfPorts(const Ptr<Signal>& signal, int /*preferred*/)
    -> decltype(signal->spectrumChannelMatrix, 0.0)
{
    const auto makeLink = [](Link& link) {
        auto loss = CreateObject<FixedRssLossModel>();
        loss->SetRss(-130);
        link.channel->AddPropagationLossModel(loss);
        link.AddThreeGpp();
        link.a->array->SetAttribute("NumHorizontalPorts", UintegerValue(2));
        link.b->array->SetAttribute("NumVerticalPorts", UintegerValue(2));
        link.a->SetWeights(link.a->Steering({0, 20, 3}));
        link.b->SetWeights(CVector::LinSpaced(link.b->size, 1, 2));
    };
    Link plain;
    makeLink(plain);
    Link link;
    makeLink(link);
    const Ptr<Surface> surface = link.AddSurface({0, 20, 3});
    link.Install();

    // The ports of a are the left and right halves of its two rows, and those of b are its rows.
    Eigen::Vector2cd sending = Eigen::Vector2cd::Zero();
    Eigen::Vector2cd receiving = Eigen::Vector2cd::Zero();
    for (int port = 0; port < 2; ++port)
    {
        for (const int i : {0, 1, 2, 3, 8, 9, 10, 11})
        {
            sending[port] +=
                link.a->weights[i] * std::conj(link.a->Steering({0, 20, 3})[i + 4 * port]);
        }
        for (const int i : {0, 1, 2, 3})
        {
            receiving[port] +=
                link.b->weights[i] * std::conj(link.b->Steering({0, 20, 3})[i + 4 * port]);
        }
    }
    using Matrices = std::decay_t<decltype(*signal->precodingMatrix)>;
    const Eigen::Vector2cd precoder(0.6, Complex(0, 0.8));
    auto precoding = Create<Matrices>(2, 1, OFFSETS.size());
    for (std::size_t i = 0; i < 2 * OFFSETS.size(); ++i)
    {
        (*precoding)(i % 2, 0, i / 2) = precoder[static_cast<Eigen::Index>(i % 2)];
    }
    signal->precodingMatrix = precoding;
    const Ptr<Signal> own = plain.Send(false, signal);
    const Ptr<Signal> heard = link.Send(false, signal);
    double error = 0;
    for (std::size_t band = 0; band < OFFSETS.size(); ++band)
    {
        const Eigen::Matrix2cd expected =
            Eigen::Matrix2cd(own->spectrumChannelMatrix->GetPagePtr(band)) +
            Through(*surface, link.a->position, link.b->position, band) * receiving *
                sending.transpose();
        const Eigen::Matrix2cd seen(heard->spectrumChannelMatrix->GetPagePtr(band));
        error = std::max({error,
                          (seen - expected).norm() / expected.norm(),
                          std::abs((*heard->psd)[band] / (expected * precoder).squaredNorm() - 1)});
    }

    // Without a precoder and a reflection, the density is the 3GPP model's own.
    surface->SetAttribute("Azimuth", DoubleValue(90));
    return std::max(error, std::abs(Sum(*link.Send()->psd) / Sum(*plain.Send()->psd) - 1));
}

template <typename Signal>
std::optional<double>
ErrorOfPorts(const Ptr<Signal>& /*signal*/, long /*otherwise*/)
{
    return std::nullopt;
}

BD_RIS_TEST(TheMatrixBetweenPortsGainsTheReflectionWhereSignalsHaveOne)
{
    Link link;
    const auto signal = link.MakeSignal();
    const std::optional<double> error = ErrorOfPorts(signal, 0);
    const bool hasPorts = link.a->array->SetAttributeFailSafe("NumVerticalPorts", UintegerValue(1));
    BD_RIS_EXPECT(hasPorts ? error && *error < 1e-6 : !error, error.value_or(-1));
}

BD_RIS_TEST(AChannelThatWouldGiveWrongPowersIsRefused)
{
    [[maybe_unused]] const test::ThrowingEvents throwing;
    Link link;
    link.AddSurface({0, 20, 3});
    BD_RIS_EXPECT_REFUSAL(
        SurfacePhasedArrayLossModel::Install(CreateObject<SingleModelSpectrumChannel>(),
                                             link.surfaces),
        "MultiModelSpectrumChannel");
    link.Install();
    BD_RIS_EXPECT_REFUSAL(link.Install(), "twice");
    link.a->SetWeights(CVector::Ones(link.a->size));
    link.b->SetWeights(CVector::Ones(link.b->size));
    link.medium->SetAttribute("Frequency", DoubleValue(3.5e9));
    BD_RIS_EXPECT_REFUSAL(link.Send(), "Frequency");

    Link scalar;
    scalar.channel->AddPropagationLossModel(CreateObject<FriisPropagationLossModel>());
    BD_RIS_EXPECT_REFUSAL(scalar.Install(), "no directions");
    scalar.AddThreeGpp();
    scalar.channel->AddPropagationLossModel(scalar.surfaces->Share());
    BD_RIS_EXPECT_REFUSAL(scalar.Install(), "twice");
}

BD_RIS_TEST(ATrackedSurfaceGivesTheTwoHopFormulaTimesBothArrays)
{
    Link link;
    LocalizationHelper helper;
    link.surfaces = helper.GetLossModel();
    link.surfaces->SetAttribute("DirectPath", BooleanValue(false));
    link.Install();
    helper.SetChannel(link.channel);
    helper.InstallBaseStation(link.a->mobility->GetObject<Node>());
    const Point surface(0, 20, 3);
    helper.InstallSurface(ToVector(surface));
    helper.GetController()->Serve(helper.InstallTarget(link.b->mobility->GetObject<Node>()));
    helper.AssignStreams(0);
    link.a->SetWeights(link.a->Steering(surface));
    link.b->SetWeights(link.b->Steering(surface));
    Simulator::Stop(MilliSeconds(310));
    Simulator::Run();
    const Complex hops = Hop(link.a->position, surface, 2) * Hop(surface, link.b->position, 2);
    BD_RIS_EXPECT_NEAR(Db((*link.Send()->psd)[2]), Db(16 * 8 * std::norm(64.0 * hops)), 0.2, "");
}

} // namespace

#else

namespace
{
ns3::bdris::test::Suite g_suite("bd-ris-phased-array");
} // namespace

#endif
