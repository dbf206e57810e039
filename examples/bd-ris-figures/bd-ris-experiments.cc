// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-experiments.h"

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-draws.h"
#include "ns3/bd-ris-estimator.h"

#include <sstream>

namespace ns3::bdris::figures
{

namespace
{

constexpr int RANDOM_SURFACES = 100;

/// A channel from the surface to the base station. The paper's own gives no finite bound.
struct Link
{
    const char* name;
    double factor; ///< Rician K; negative for no scattering.
};

constexpr Link SPHERICAL{"spherical", -1};
constexpr Link RICIAN{"rician", 10};
constexpr Link RAYLEIGH{"rayleigh", 0};

/// Each purpose has a stream, restarted at each point, so that points differ only in what is
/// varied.
enum Stream
{
    SCATTERING,
    DESIGN,
    NOISE
};

class Table
{
  public:
    Table(const char* x, const char* y)
    {
        m_text.precision(10);
        m_text << "panel,series," << x << ',' << y << '\n';
    }

    void Add(const std::string& panel, const std::string& series, double x, double y)
    {
        m_text << panel << ',' << series << ',' << x << ',' << y << '\n';
    }

    std::string GetText() const
    {
        return m_text.str();
    }

  private:
    std::ostringstream m_text;
};

/// The paper's base station and surface, and a target at (7.5, 5).
class Scene
{
  public:
    Scene(const Settings& settings, Link link, uint32_t elements = 64, double surfaceX = 0)
        : m_settings(settings)
    {
        const double wavelength = SPEED_OF_LIGHT / settings.frequency;
        const PlacedArray surface{{elements, 1, 0.5, wavelength},
                                  {Point(surfaceX, 20, 0), Pose::Axes(-PI / 2)}};
        const Point target(7.5, 5, 0);
        CMatrix channel =
            SphericalChannel(surface,
                             {{8, 1, 0.5, wavelength}, {Point(-10, 0, 0), Pose::Axes(PI / 2)}});
        if (link.factor >= 0)
        {
            channel = RicianChannel(channel,
                                    link.factor,
                                    DrawComplexNormal(8, elements, MakeNormalSource(SCATTERING)));
        }
        angle = std::asin(surface.pose.DirectionOf(target)[HORIZONTAL]);
        problem.channel = std::make_shared<ChannelMatrix>(channel);
        problem.aims = {{LineResponse(elements, angle)}};
        m_gain = std::norm(HopGain((target - surface.pose.position).norm(), wavelength));
    }

    Design Solve(const std::string& method, Architecture architecture = {}) const
    {
        DesignProblem asked = problem;
        asked.architecture = architecture;
        asked.normal = MakeNormalSource(DESIGN);
        if (method == "algorithm1" || method == "conjugate-gradient")
        {
            asked.maxIterations = m_settings.maxIterations;
        }
        return GetDesigner(method)->Solve(asked);
    }

    /// \return the bound in rad² for \p information, \p noise in dBm and \p pilots
    double Bound(double information, double noise = -120, int pilots = 256) const
    {
        return CramerRaoBound(information,
                              pilots * m_gain * std::pow(10, (m_settings.txPower - noise) / 10));
    }

    /// \return the bound with \p method; for "random", its mean over many surfaces
    double Bound(const std::string& method) const
    {
        if (method != "random")
        {
            return Bound(Solve(method).information);
        }
        DesignProblem asked = problem;
        asked.normal = MakeNormalSource(DESIGN);
        double sum = 0;
        for (int draw = 0; draw < RANDOM_SURFACES; ++draw)
        {
            sum += Bound(GetDesigner(method)->Solve(asked).information);
        }
        return sum / RANDOM_SURFACES;
    }

    DesignProblem problem;
    double angle; ///< θ, in rad.

  private:
    Settings m_settings;
    double m_gain; ///< |α|².
};

void
AddMethods(Table& table, Link link, const Scene& scene, double x)
{
    for (const char* method : {"random", "sdr", "conjugate-gradient", "algorithm1", "closed-form"})
    {
        table.Add(link.name, method, x, scene.Bound(method));
    }
}

std::string
Convergence(const Settings& settings)
{
    Table table("iteration", "crb_rad2");
    for (const Link link : {SPHERICAL, RICIAN})
    {
        Scene scene(settings, link);
        for (const char* method : {"random", "sdr", "closed-form"})
        {
            const double bound = scene.Bound(method);
            table.Add(link.name, method, 0, bound);
            table.Add(link.name, method, settings.maxIterations, bound);
        }
        for (const char* method : {"conjugate-gradient", "algorithm1"})
        {
            int iteration = 0;
            scene.problem.progress = [&](double information) {
                table.Add(link.name, method, iteration++, scene.Bound(information));
            };
            scene.Solve(method);
        }
    }
    return table.GetText();
}

std::string
GroupSize(const Settings& settings)
{
    Table table("group_size", "crb_rad2");
    for (const Link link : {SPHERICAL, RICIAN})
    {
        for (const uint32_t elements : {32, 64})
        {
            const Scene scene(settings, link, elements);
            for (const std::string method : {"algorithm1", "best"})
            {
                for (uint32_t size = 1; size <= elements; size *= 2)
                {
                    table.Add(link.name,
                              method + " N=" + std::to_string(elements),
                              size,
                              scene.Bound(scene.Solve(method, {size}).information));
                }
            }
        }
    }
    return table.GetText();
}

std::string
Noise(const Settings& settings)
{
    Table table("noise_dbm", "crb_rad2");
    for (const Link link : {SPHERICAL, RICIAN})
    {
        const Scene scene(settings, link);
        const double information = scene.Solve("algorithm1").information;
        for (const int pilots : {64, 256, 1024})
        {
            for (int noise = -130; noise <= -100; noise += 5)
            {
                table.Add(link.name,
                          "L=" + std::to_string(pilots),
                          noise,
                          scene.Bound(information, noise, pilots));
            }
        }
    }
    return table.GetText();
}

std::string
Elements(const Settings& settings)
{
    Table table("elements", "crb_rad2");
    for (const Link link : {SPHERICAL, RICIAN})
    {
        for (const uint32_t elements : {8, 16, 24, 32, 48, 64})
        {
            AddMethods(table, link, Scene(settings, link, elements), elements);
        }
    }
    return table.GetText();
}

std::string
Position(const Settings& settings)
{
    Table table("surface_x_m", "crb_rad2");
    for (const Link link : {SPHERICAL, RICIAN})
    {
        for (const double x : {-10.0, -5.0, 0.0, 4.0, 7.5, 12.0, 16.0})
        {
            AddMethods(table, link, Scene(settings, link, 64, x), x);
        }
    }
    return table.GetText();
}

/**
 * \return the RMSE in rad of the estimate of \p truth, searched within one beamwidth of the scene's
 *         aim, where the outputs have \p amplitude. No estimate counts as an error of that width.
 */
double
RootMeanSquareError(const Scene& scene,
                    const Configurations& configurations,
                    double truth,
                    double amplitude,
                    uint32_t trials)
{
    const auto count = static_cast<Eigen::Index>(configurations.size());
    const BurstModel model(*scene.problem.channel,
                           configurations,
                           RVector::Constant(count, amplitude / std::sqrt(count)),
                           ArrayGeometry{64});
    const CVector signal = model.Evaluate({std::sin(truth), 0, 0}).col(0);
    const double width = 2.0 / 64;
    const NormalSource normal = MakeNormalSource(NOISE);
    double sum = 0;
    for (uint32_t trial = 0; trial < trials; ++trial)
    {
        const auto estimate = MaximumLikelihoodEstimator().Estimate(
            model,
            signal + DrawComplexNormal(signal.size(), 1, normal),
            {std::sin(scene.angle), 0, 0},
            {width, 0, 0});
        sum += std::pow(estimate ? std::asin((*estimate)[HORIZONTAL]) - truth
                                 : width / std::cos(truth),
                        2);
    }
    return std::sqrt(sum / trials);
}

std::string
EstimationError(const Settings& settings)
{
    Table table("snr_db", "angle_rad");
    const Scene scene(settings, SPHERICAL);
    const ChannelMatrix& channel = *scene.problem.channel;
    for (const auto& [panel, miss] : {std::pair("aimed", 0.0), std::pair("off", 0.2)})
    {
        const double truth = std::asin(std::sin(scene.angle) + miss * 2 / 64);
        for (const std::string method : {"closed-form", "pair"})
        {
            const Configurations configurations = scene.Solve(method).configurations;
            const double information =
                Information(channel, configurations, LineResponse(64, truth));
            for (int snr = 10; snr <= 70; snr += 5)
            {
                // The SNR is that of a beam on the target: L·P·|α|²·σ₁²·N/σ².
                const double amplitude =
                    std::pow(10, snr / 20.0) / (8 * channel.GetSingularValues()[0]);
                table.Add(
                    panel,
                    method + " rmse",
                    snr,
                    RootMeanSquareError(scene, configurations, truth, amplitude, settings.trials));
                table.Add(panel,
                          method + " bound",
                          snr,
                          std::sqrt(CramerRaoBound(information, amplitude * amplitude)));
            }
        }
    }
    return table.GetText();
}

std::string
SeveralAngles(const Settings& settings)
{
    Table table("angles", "mean_crb_rad2");
    for (const Link link : {SPHERICAL, RICIAN, RAYLEIGH})
    {
        Scene scene(settings, link);
        std::vector<Aim> aims = scene.problem.aims;
        for (const double degrees : {-12, 4, 41, -37, 15})
        {
            aims.push_back({LineResponse(64, degrees * PI / 180)});
        }
        for (const int count : {1, 2, 4, 6})
        {
            scene.problem.aims.assign(aims.begin(), aims.begin() + count);
            const auto add = [&](const char* series, double information) {
                table.Add(link.name, series, count, scene.Bound(information));
            };
            add("diagonal", scene.Solve("best", {1}).information);
            add("diagonal bound", scene.Solve("sdr", {1}).relaxationBound);
            add("groups of 8", scene.Solve("best", {8}).information);
            add("reciprocal", scene.Solve("best", {0, true}).information);
            const Design full = scene.Solve("best");
            add("full", full.information);
            add("limit", full.limit);
        }
    }
    return table.GetText();
}

} // namespace

const std::vector<Experiment>&
Experiments()
{
    static const std::vector<Experiment> experiments{{"convergence", Convergence},
                                                     {"group-size", GroupSize},
                                                     {"noise", Noise},
                                                     {"elements", Elements},
                                                     {"position", Position},
                                                     {"rmse", EstimationError},
                                                     {"angles", SeveralAngles}};
    return experiments;
}

} // namespace ns3::bdris::figures
