// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-summary.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <numeric>
#include <sstream>

namespace ns3::bdris
{

namespace
{

// The histogram's bins are 0.1% wide, from a picometre to 200 km.
constexpr double SMALLEST_ERROR = 1e-12;
constexpr double BIN_WIDTH = 1e-3;
constexpr int BINS = 40000;

/// A run with a smaller share of fixes than this is explained.
constexpr double GOOD_SHARE = 0.9;

// The widths of the table's first two columns, and of its lines of prose.
constexpr int NAME_WIDTH = 19;
constexpr int VALUE_WIDTH = 14;
constexpr std::size_t PROSE_WIDTH = 80;

constexpr const char* NO_BURSTS =
    "No target was present for as long as one burst takes. If a trace starts after the run ends, "
    "--rebase moves its start to time 0; otherwise raise --duration.";

std::string
Format(double value, int digits, const char* unit)
{
    if (!std::isfinite(value))
    {
        return "-";
    }
    std::ostringstream text;
    if (std::abs(value) >= std::pow(10, digits) - 0.5) // 1070, and not 1.07e+03
    {
        text << std::fixed;
        digits = 0;
    }
    text << std::setprecision(digits) << value << unit;
    return text.str();
}

double
Ratio(double part, uint64_t whole)
{
    return whole > 0 ? part / static_cast<double>(whole) : MISSING;
}

std::string
Length(double metres)
{
    if (std::isinf(metres))
    {
        return "no fix";
    }
    return metres < 1 ? Format(100 * metres, 3, " cm") : Format(metres, 3, " m");
}

std::string
Energy(double joules)
{
    return joules < 1e-3 ? Format(1e6 * joules, 3, " uJ") : Format(1e3 * joules, 3, " mJ");
}

std::string
Degrees(double radians)
{
    return Format(radians * 45 / std::atan(1.0), 3, " deg");
}

/// \return \p share in percent, rounded down so that 100% means every burst
std::string
Percent(double share)
{
    return Format(std::floor(1e4 * share + 1e-9) / 100, 4, "%");
}

void
Row(std::ostream& table,
    const std::string& name,
    const std::string& value,
    const std::string& beside = "")
{
    table << std::left << std::setw(NAME_WIDTH) << name
          << std::setw(beside.empty() ? 0 : VALUE_WIDTH) << value << beside << '\n';
}

/// Writes \p text beside \p name, on as many lines as it needs.
void
Paragraph(std::ostream& table, std::string name, const std::string& text)
{
    std::istringstream words(text);
    std::string line;
    for (std::string word; words >> word;)
    {
        if (!line.empty() && line.size() + word.size() >= PROSE_WIDTH)
        {
            Row(table, name, line);
            name.clear();
            line.clear();
        }
        line += (line.empty() ? "" : " ") + word;
    }
    Row(table, name, line);
}

/// Writes why a run had no bursts or few fixes. It writes nothing for a good run.
void
Explain(std::ostream& table, const Summary& summary)
{
    if (summary.GetBursts() == 0)
    {
        Paragraph(table, "why no bursts", NO_BURSTS);
    }
    const std::string remedy = summary.GetDiagnosis().GetRemedy();
    if (!(summary.GetFixShare() < GOOD_SHARE) || remedy.empty())
    {
        return;
    }
    Row(table, "why no fix", "in shares of all bursts");
    for (const auto& [cause, count] : summary.GetDiagnosis().List())
    {
        if (count > 0)
        {
            Row(table,
                "  " + cause,
                Percent(Ratio(static_cast<double>(count), summary.GetBursts())));
        }
    }
    Paragraph(table, "likeliest remedy", remedy);
}

} // namespace

void
Summary::Rms::Add(double square)
{
    if (std::isfinite(square))
    {
        sum += square;
        ++count;
    }
}

double
Summary::Rms::Get() const
{
    return std::sqrt(Ratio(sum, count));
}

void
Summary::Add(const BurstRecord& record)
{
    ++m_bursts;
    m_handOvers += record.handedOver ? 1 : 0;
    m_reconfigurations += record.reconfigurations;
    m_controlBits += static_cast<double>(record.controlBits);
    m_compactBits += static_cast<double>(record.compactBits);
    m_targetEnergy += record.targetEnergy;
    m_surfaceEnergy += record.surfaceEnergy;
    m_airtime += record.airtime;
    int visible = 0;
    for (const AngleRecord& surface : record.surfaces)
    {
        visible += surface.visible ? 1 : 0;
        if (const double error = surface.angle.estimate - surface.angle.truth; std::isfinite(error))
        {
            m_angleError.Add(error * error);
            m_angleBound.Add(surface.angle.crb);
        }
    }
    m_inView += visible > 1 ? 1 : 0;
    if (!std::isfinite(record.error))
    {
        m_coastingError.Add(record.trackError * record.trackError);
        m_coastingSigma.Add(record.trackSigma * record.trackSigma);
        m_diagnosis.Add(record);
        return;
    }
    m_trackError.Add(record.trackError * record.trackError);
    m_trackSigma.Add(record.trackSigma * record.trackSigma);
    m_sigma.Add(record.sigma * record.sigma);
    m_bias.Add(record.bias * record.bias);
    m_fixesInView += visible > 1 ? 1 : 0;
    m_error.Add(record.error * record.error);
    m_bound.Add(record.peb * record.peb);
    m_limit.Add(record.pebLimit * record.pebLimit);
    m_relative.Add(std::isfinite(record.peb) ? std::pow(record.error / record.peb, 2) : MISSING);
    m_histogram.resize(BINS);
    ++m_histogram[static_cast<std::size_t>(
        std::clamp(std::log(record.error / SMALLEST_ERROR) / BIN_WIDTH, 0.0, BINS - 1.0))];
}

uint64_t
Summary::GetBursts() const
{
    return m_bursts;
}

double
Summary::GetFixShare() const
{
    return Ratio(static_cast<double>(m_error.count), m_bursts);
}

double
Summary::GetFixShareInView() const
{
    return Ratio(static_cast<double>(m_fixesInView), m_inView);
}

double
Summary::GetAngleRmse() const
{
    return m_angleError.Get();
}

double
Summary::GetAngleBound() const
{
    return m_angleBound.Get();
}

double
Summary::GetPositionRmse() const
{
    return m_error.Get();
}

double
Summary::GetPositionBound() const
{
    return m_bound.Get();
}

double
Summary::GetPositionLimit() const
{
    return m_limit.Get();
}

double
Summary::GetErrorOverBound() const
{
    return m_relative.Get();
}

double
Summary::GetErrorAtRank(double rank) const
{
    uint64_t below = 0;
    for (std::size_t bin = 0; bin < m_histogram.size(); ++bin)
    {
        below += m_histogram[bin];
        if (below > 0 && static_cast<double>(below) >= rank)
        {
            return SMALLEST_ERROR * std::exp((static_cast<double>(bin) + 0.5) * BIN_WIDTH);
        }
    }
    return MISSING;
}

double
Summary::GetPositionQuantile(double share) const
{
    return GetErrorAtRank(share * static_cast<double>(m_error.count));
}

double
Summary::GetQuantileOfAll(double share) const
{
    const double error = GetErrorAtRank(share * static_cast<double>(m_bursts));
    return m_bursts > 0 && std::isnan(error) ? std::numeric_limits<double>::infinity() : error;
}

double
Summary::GetShareWithin(double distance) const
{
    const double bins = distance > 0 ? std::log(distance / SMALLEST_ERROR) / BIN_WIDTH : 0;
    const auto end = std::lround(std::clamp(bins, 0.0, static_cast<double>(m_histogram.size())));
    return Ratio(std::accumulate(m_histogram.begin(), m_histogram.begin() + end, 0.0), m_bursts);
}

double
Summary::GetPositionSigma() const
{
    return m_sigma.Get();
}

double
Summary::GetPositionBias() const
{
    return m_bias.Get();
}

double
Summary::GetTrackRmse() const
{
    return m_trackError.Get();
}

double
Summary::GetTrackSigma() const
{
    return m_trackSigma.Get();
}

double
Summary::GetCoastingShare() const
{
    return Ratio(static_cast<double>(m_coastingError.count), m_bursts);
}

double
Summary::GetCoastingRmse() const
{
    return m_coastingError.Get();
}

double
Summary::GetCoastingSigma() const
{
    return m_coastingSigma.Get();
}

const Diagnosis&
Summary::GetDiagnosis() const
{
    return m_diagnosis;
}

uint64_t
Summary::GetHandOvers() const
{
    return m_handOvers;
}

double
Summary::GetAirtime() const
{
    return m_airtime;
}

double
Summary::GetCompactBits() const
{
    return Ratio(m_compactBits, m_bursts);
}

double
Summary::GetEnergyPerFix() const
{
    return Ratio(m_targetEnergy + m_surfaceEnergy, m_error.count);
}

void
Summary::Print(std::ostream& out) const
{
    std::ostringstream table;
    Row(table, "bursts", std::to_string(m_bursts));
    Row(table,
        "with a fix",
        Percent(GetFixShare()),
        m_inView > 0 && m_inView < m_bursts
            ? Percent(GetFixShareInView()) + " of those in view of two surfaces"
            : "");
    Row(table, "angle RMSE", Degrees(GetAngleRmse()), "sqrt(CRB) " + Degrees(GetAngleBound()));
    Row(table,
        "position RMSE",
        Length(GetPositionRmse()),
        "bound " + Length(GetPositionBound()) + ", at the limit " + Length(GetPositionLimit()));
    Row(table, "  median", Length(GetPositionQuantile(0.5)));
    Row(table, "  95th percentile", Length(GetPositionQuantile(0.95)));
    Row(table, "  error / bound", Format(GetErrorOverBound(), 3, ""), "RMS, fix by fix");
    if (m_sigma.count > 0)
    {
        Row(table, "  claimed", Length(GetPositionSigma()), "RMS, by the receiver itself");
    }
    if (GetPositionBias() > 0)
    {
        Row(table, "  bias", Length(GetPositionBias()), "RMS, from other paths, to first order");
    }
    if (m_trackError.count > 0)
    {
        Row(table,
            "track RMSE",
            Length(GetTrackRmse()),
            "claimed " + Length(GetTrackSigma()) + ", over the same bursts");
    }
    if (m_coastingError.count > 0)
    {
        Row(table,
            "track, coasting",
            Length(GetCoastingRmse()),
            "claimed " + Length(GetCoastingSigma()) + ", in " + Percent(GetCoastingShare()) +
                " of bursts");
    }
    Row(table,
        "over all bursts",
        "50%: " + Length(GetQuantileOfAll(0.5)) + ", 90%: " + Length(GetQuantileOfAll(0.9)) +
            ", 95%: " + Length(GetQuantileOfAll(0.95)));
    Row(table,
        "  within",
        "0.2 m: " + Percent(GetShareWithin(0.2)) + ", 1 m: " + Percent(GetShareWithin(1)) +
            ", 3 m: " + Percent(GetShareWithin(3)));
    if (m_handOvers > 0)
    {
        Row(table, "hand-overs", std::to_string(m_handOvers));
    }
    const std::string control =
        Format(Ratio(static_cast<double>(m_reconfigurations), m_bursts), 3, " reconfigurations, ") +
        Format(Ratio(m_controlBits, m_bursts) / 1e3, 4, " control kbit");
    Row(table,
        "cost of a burst",
        Format(1e3 * Ratio(m_airtime, m_bursts), 4, " ms"),
        m_bursts > 0 ? control : "");
    if (m_compactBits > 0)
    {
        Row(table,
            "  compact orders",
            Format(GetCompactBits() / 1e3, 3, " kbit"),
            "in place of those control bits");
    }
    if (std::isfinite(GetEnergyPerFix()))
    {
        Row(table,
            "energy of a fix",
            Energy(GetEnergyPerFix()),
            "targets " + Energy(Ratio(m_targetEnergy, m_error.count)) + ", surfaces " +
                Energy(Ratio(m_surfaceEnergy, m_error.count)));
    }
    Explain(table, *this);
    out << table.str();
}

} // namespace ns3::bdris
