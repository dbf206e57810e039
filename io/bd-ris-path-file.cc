// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-path-file.h"

#include "detail/bd-ris-qd.h"
#include "detail/bd-ris-table.h"
#include "detail/bd-ris-text.h"

#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(PathFileChannel);

namespace
{

constexpr std::array<std::string_view, 13> COLUMNS{"from_x",
                                                   "from_y",
                                                   "from_z",
                                                   "to_x",
                                                   "to_y",
                                                   "to_z",
                                                   "gain_re",
                                                   "gain_im",
                                                   "delay_s",
                                                   "departure_azimuth",
                                                   "departure_elevation",
                                                   "arrival_azimuth",
                                                   "arrival_elevation"};
using Row = std::array<double, COLUMNS.size()>;

std::string
Header()
{
    std::string header;
    for (const std::string_view name : COLUMNS)
    {
        header.append(header.empty() ? "" : ",").append(name);
    }
    return header;
}

/// Where each of COLUMNS stands in a file.
struct Layout
{
    char delimiter = ',';
    std::size_t cells = 0;
    std::array<std::size_t, COLUMNS.size()> columns{};
};

Layout
ReadHeader(const detail::Lines& lines)
{
    Layout layout;
    detail::Cells names;
    for (const char delimiter : detail::DELIMITERS)
    {
        if (const auto cells = detail::TrySplitRow(lines.Get(), delimiter);
            cells && cells->size() > names.size() && names.size() < COLUMNS.size())
        {
            names = *cells;
            layout.delimiter = delimiter;
        }
    }
    layout.cells = names.size();
    for (std::size_t i = 0; i < COLUMNS.size(); ++i)
    {
        const auto isIt = [&](std::string_view name) { return detail::Lower(name) == COLUMNS[i]; };
        if (const auto count = std::count_if(names.begin(), names.end(), isIt); count != 1)
        {
            throw Error(lines.GetPlace(),
                        count == 0 ? "there is no column " : "there is more than one column ",
                        COLUMNS[i],
                        "; a paths file starts with ",
                        Header());
        }
        layout.columns[i] = std::find_if(names.begin(), names.end(), isIt) - names.begin();
    }
    return layout;
}

Point
ToRay(double azimuth, double elevation, const detail::Place& place)
{
    if (std::abs(elevation) > 90.001)
    {
        throw Error(place,
                    "an elevation is ",
                    elevation,
                    "; it must be in degrees above the horizontal, from -90 to 90");
    }
    return detail::RayAt(azimuth, elevation);
}

/// Gathers rows into samples. A link that is listed in both directions has each path once.
class Gatherer
{
  public:
    void Add(const Row& row, const detail::Place& place)
    {
        const Key key{row[0], row[1], row[2], row[3], row[4], row[5]};
        const auto opposite = m_numbers.find({row[3], row[4], row[5], row[0], row[1], row[2]});
        const bool reversed = opposite != m_numbers.end() && opposite->first != key;
        const std::size_t number = reversed
                                       ? opposite->second
                                       : m_numbers.try_emplace(key, m_samples.size()).first->second;
        if (number == m_samples.size())
        {
            m_samples.push_back({{row[0], row[1], row[2]}, {row[3], row[4], row[5]}, {}});
            m_places.push_back(place);
        }
        if (row[6] == 0 && row[7] == 0)
        {
            return;
        }
        TracedPath path{{row[6], row[7]},
                        row[8],
                        ToRay(row[9], row[10], place),
                        ToRay(row[11], row[12], place)};
        if (reversed)
        {
            std::swap(path.departure, path.arrival);
        }
        std::vector<TracedPath>& paths = m_samples[number].paths;
        // So has one that is listed twice, as it is when a target stands still.
        const auto isSame = [&](const TracedPath& other) {
            const double tolerance = reversed ? 1e-3 : 0;
            return std::abs(other.delay - path.delay) <= 1e-8 * tolerance &&
                   std::abs(other.gain - path.gain) <= 20 * tolerance * std::abs(path.gain) &&
                   (other.departure - path.departure).norm() <= tolerance &&
                   (other.arrival - path.arrival).norm() <= tolerance;
        };
        if (std::none_of(paths.begin(), paths.end(), isSame))
        {
            paths.push_back(path);
        }
    }

    std::vector<PathSample> Finish()
    {
        for (std::size_t i = 0; i < m_samples.size(); ++i)
        {
            try
            {
                m_samples[i].Check();
            }
            catch (const Error& error)
            {
                throw Error(m_places[i], error.what());
            }
        }
        return std::move(m_samples);
    }

  private:
    using Key = std::array<double, 6>;

    std::map<Key, std::size_t> m_numbers;
    std::vector<PathSample> m_samples;
    std::vector<detail::Place> m_places; ///< The first row of each sample.
};

std::vector<PathSample>
ReadCsv(const std::string& path)
{
    const std::string text = detail::DecodeText(detail::ReadBytes(path), path);
    detail::Lines lines(text, path);
    const auto nextRow = [&] {
        while (lines.Next())
        {
            if (!detail::Trim(lines.Get()).empty() && !detail::IsComment(lines.Get()) &&
                !detail::IsEmptyRow(lines.Get()) && !detail::StartsWith(lines.Get(), "sep="))
            {
                return true;
            }
        }
        return false;
    };
    if (!nextRow())
    {
        return {};
    }
    const Layout layout = ReadHeader(lines);
    detail::NumberReader numbers(layout.delimiter);
    detail::Cells cells;
    Gatherer gatherer;
    while (nextRow())
    {
        detail::SplitRow(lines, layout.delimiter, cells);
        const detail::Place place = lines.GetPlace();
        while (cells.size() > layout.cells && cells.back().empty())
        {
            cells.pop_back();
        }
        if (cells.size() > layout.cells ||
            cells.size() <= *std::max_element(layout.columns.begin(), layout.columns.end()))
        {
            throw Error(place,
                        "this row has ",
                        cells.size(),
                        " cells, and the header has ",
                        layout.cells);
        }
        Row row{};
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            const std::string_view cell = cells[layout.columns[i]];
            const std::optional<double> value = numbers.Read(cell, place);
            if (!value)
            {
                throw Error(place,
                            COLUMNS[i],
                            " is ",
                            detail::Quote(cell),
                            ", which is not a finite number");
            }
            row[i] = *value;
        }
        gatherer.Add(row, place);
    }
    numbers.Finish();
    return gatherer.Finish();
}

} // namespace

PathFile
ReadPaths(const std::string& path)
{
    const std::optional<std::string> scenario = detail::FindQdScenario(path);
    PathFile file = scenario ? detail::ReadQd(*scenario) : PathFile{ReadCsv(path), 0};
    if (file.samples.empty())
    {
        throw Error(path, ": there are no paths");
    }
    return file;
}

void
WritePaths(const std::string& path, const std::vector<PathSample>& samples)
{
    const auto azimuth = [](const Point& ray) { return std::atan2(ray.y(), ray.x()) * 180 / PI; };
    const auto elevation = [](const Point& ray) {
        return std::atan2(ray.z(), ray.head<2>().norm()) * 180 / PI;
    };
    const std::vector<TracedPath> nothing{{0, 0, Point::UnitX(), Point::UnitX()}};
    detail::ReplaceFile(path, [&](std::FILE* file) {
        std::fputs((Header() + "\n").c_str(), file);
        for (const auto& [from, to, paths] : samples)
        {
            for (const TracedPath& p : paths.empty() ? nothing : paths)
            {
                std::string line;
                for (const double value : Row{from.x(),
                                              from.y(),
                                              from.z(),
                                              to.x(),
                                              to.y(),
                                              to.z(),
                                              p.gain.real(),
                                              p.gain.imag(),
                                              p.delay,
                                              azimuth(p.departure),
                                              elevation(p.departure),
                                              azimuth(p.arrival),
                                              elevation(p.arrival)})
                {
                    line += detail::FormatNumber(value + 0.0) + ","; // adding 0 turns -0 into 0
                }
                line.back() = '\n';
                std::fputs(line.c_str(), file);
            }
        }
    });
}

TypeId
PathFileChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::bdris::PathFileChannel")
            .SetParent<SampledChannel>()
            .SetGroupName("BdRis")
            .AddConstructor<PathFileChannel>()
            .AddAttribute("File",
                          "The paths file, or the folder of a Q-D scenario.",
                          StringValue(""),
                          MakeStringAccessor(&PathFileChannel::SetFile, &PathFileChannel::GetFile),
                          MakeStringChecker());
    return tid;
}

void
PathFileChannel::SetFile(std::string path)
{
    m_file = std::move(path);
    ClearSamples();
}

std::string
PathFileChannel::GetFile() const
{
    return m_file;
}

void
PathFileChannel::FindPaths(const Medium& medium,
                           const Endpoint& from,
                           const Endpoint& to,
                           Paths& paths)
{
    if (!HasSamples())
    {
        if (m_file.empty())
        {
            throw Error("the PathFileChannel has no File: name one, as --paths does");
        }
        const PathFile file = ReadPaths(m_file);
        SetSamples(file.samples, m_file, file.frequency);
    }
    SampledChannel::FindPaths(medium, from, to, paths);
}

} // namespace ns3::bdris
