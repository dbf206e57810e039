// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-qd.h"

#include "bd-ris-file.h"
#include "bd-ris-text.h"

#include <algorithm>
#include <filesystem>
#include <map>

namespace ns3::bdris::detail
{

namespace
{

namespace fs = std::filesystem;

constexpr const char* QD_FILES = "Output/Ns3/QdFiles";
/// What is listed for the paths of each time step, in the order of the text format.
constexpr std::array<std::string_view, 7>
    QUANTITIES{"Delay", "Gain", "Phase", "AODEL", "AODAZ", "AOAEL", "AOAAZ"};

using Numbers = std::vector<double>;
using Steps = std::vector<std::vector<TracedPath>>;
using Links = std::map<std::pair<std::size_t, std::size_t>, Steps>; ///< By sender and receiver.

/// Calls \p read with each line of \p path that is not blank, if that file exists.
void
ForEachLine(const fs::path& path, const std::function<void(std::string_view, const Place&)>& read)
{
    if (std::error_code ignored; fs::exists(path, ignored))
    {
        const std::string name = path.string();
        const std::string text = DecodeText(ReadBytes(name), name);
        for (Lines lines(text, name); lines.Next();)
        {
            if (const std::string_view line = Trim(lines.Get()); !line.empty())
            {
                read(line, lines.GetPlace());
            }
        }
    }
}

Numbers
ParseList(std::string_view text, const Place& place)
{
    Numbers numbers;
    for (const std::string_view cell :
         Trim(text).empty() ? std::vector<std::string_view>() : Split(text, ','))
    {
        const std::optional<double> number = ParseNumber(cell);
        if (!number)
        {
            throw Error(place, Quote(cell), " is not a finite number");
        }
        numbers.push_back(*number);
    }
    return numbers;
}

std::size_t
ToCount(const Numbers& numbers, std::string_view what, const Place& place)
{
    if (numbers.size() != 1 || numbers[0] < 0 || numbers[0] > 1e9 ||
        numbers[0] != std::floor(numbers[0]))
    {
        throw Error(place, "expected one whole number as ", what);
    }
    return static_cast<std::size_t>(numbers[0]);
}

Point
ToPosition(const Numbers& numbers, const Place& place)
{
    if (numbers.size() != 3)
    {
        throw Error(place, "expected x, y and z, and found ", numbers.size(), " numbers");
    }
    return {numbers[0], numbers[1], numbers[2]};
}

/// \return the innermost lists of the member \p name of the JSON object on \p line. These files
/// hold nothing but numbers, and a number alone counts as a list.
std::vector<Numbers>
GetMember(std::string_view line, std::string_view name, const Place& place)
{
    const std::size_t key = line.find("\"" + std::string(name) + "\"");
    const std::size_t colon = line.find(':', key);
    if (colon == std::string_view::npos || line.back() != '}')
    {
        throw Error(place, "expected a whole JSON object with the member ", name);
    }
    std::string_view value = line.substr(colon + 1);
    value = Trim(value.substr(0, value.find_first_of("\"}")));
    if (!StartsWith(value, "["))
    {
        return {ParseList(value.substr(0, value.find(',')), place)};
    }
    std::vector<Numbers> lists;
    std::size_t open = std::string_view::npos;
    for (std::size_t i = 0; i < value.size(); ++i)
    {
        if (value[i] == '[')
        {
            open = i;
        }
        else if (value[i] == ']' && open != std::string_view::npos)
        {
            lists.push_back(ParseList(value.substr(open + 1, i - open - 1), place));
            open = std::string_view::npos;
        }
    }
    if (lists.empty())
    {
        throw Error(place, "the list ", name, " is not closed");
    }
    return lists;
}

std::size_t
GetCount(std::string_view line, std::string_view name, const Place& place)
{
    return ToCount(GetMember(line, name, place).front(), name, place);
}

/// \return the paths of one time step, from a list for each of QUANTITIES
std::vector<TracedPath>
ToPaths(const std::vector<Numbers>& lists, std::size_t count, const Place& place)
{
    for (std::size_t i = 0; i < QUANTITIES.size(); ++i)
    {
        if (lists[i].size() != count)
        {
            throw Error(place,
                        "a time step has ",
                        count,
                        " paths, and ",
                        lists[i].size(),
                        " values of ",
                        QUANTITIES[i]);
        }
    }
    std::vector<TracedPath> paths;
    for (std::size_t i = 0; i < count; ++i)
    {
        // Gains are in dB, and what the format calls an elevation is measured from the zenith.
        paths.push_back({std::polar(std::pow(10.0, lists[1][i] / 20), lists[2][i]),
                         lists[0][i],
                         RayAt(lists[4][i], 90 - lists[3][i]),
                         RayAt(lists[6][i], 90 - lists[5][i])});
    }
    return paths;
}

Steps
ReadText(const fs::path& path)
{
    Steps steps;
    std::size_t count = 0;
    std::vector<Numbers> lists;
    ForEachLine(path, [&](std::string_view line, const Place& place) {
        if (count == 0)
        {
            count = ToCount(ParseList(line, place), "the number of paths", place);
            steps.emplace_back();
            return;
        }
        lists.push_back(ParseList(line, place));
        if (lists.size() == QUANTITIES.size())
        {
            steps.back() = ToPaths(lists, count, place);
            lists.clear();
            count = 0;
        }
    });
    if (count > 0)
    {
        throw Error(path.string(), ": the file ends within time step ", steps.size());
    }
    return steps;
}

Links
ReadLinks(const fs::path& folder)
{
    Links links;
    ForEachLine(folder / "qdOutput.json", [&](std::string_view line, const Place& place) {
        if (GetCount(line, "PAA_TX", place) > 0 || GetCount(line, "PAA_RX", place) > 0)
        {
            throw Error(
                place,
                "a node has several phased arrays; trace the scenario with one for each node");
        }
        std::vector<std::vector<Numbers>> members;
        for (const std::string_view name : QUANTITIES)
        {
            if (members.emplace_back(GetMember(line, name, place)).size() != members.front().size())
            {
                throw Error(place, name, " and Delay have different numbers of time steps");
            }
        }
        Steps& steps = links[{GetCount(line, "TX", place), GetCount(line, "RX", place)}];
        for (std::size_t step = 0; step < members.front().size(); ++step)
        {
            std::vector<Numbers> lists;
            for (std::vector<Numbers>& member : members)
            {
                lists.push_back(std::move(member[step]));
            }
            steps.push_back(ToPaths(lists, lists.front().size(), place));
        }
    });
    if (!links.empty())
    {
        return links;
    }
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored))
    {
        const std::string name = entry.path().stem().string();
        const std::size_t rx = name.find("Rx");
        if (StartsWith(name, "Tx") && rx != std::string::npos &&
            entry.path().extension() == ".txt" && name.size() < 16 &&
            IsDigits(name.substr(2, rx - 2)) && IsDigits(name.substr(rx + 2)))
        {
            links[{std::stoul(name.substr(2)), std::stoul(name.substr(rx + 2))}] =
                ReadText(entry.path());
        }
    }
    return links;
}

/// Where a node is. With one position it either stays there, or only its start is known.
struct Itinerary
{
    std::vector<Point> positions;
    bool onlyStart = false;
};

Itinerary
ReadItinerary(const fs::path& folder, std::size_t node)
{
    const std::string number = std::to_string(node);
    ForEachLine(folder / ("Input/NodeRotation" + number + ".dat"),
                [&](std::string_view line, const Place& place) {
                    if (!ToPosition(ParseList(line, place), place).isZero(0))
                    {
                        throw Error(place,
                                    "node ",
                                    node,
                                    " is rotated, so its angles are not in the scene's axes; trace "
                                    "the scenario without rotations");
                    }
                });
    // An array's line has its offset from the node, and then its orientation.
    ForEachLine(
        folder / ("Input/NodePaa" + number + ".dat"),
        [&](std::string_view line, const Place& place) {
            const Numbers numbers = ParseList(line, place);
            if (std::any_of(numbers.begin(), numbers.end(), [](double x) { return x != 0; }))
            {
                throw Error(place,
                            "the array of node ",
                            node,
                            " is turned or moved, so its paths are not in the scene's axes; trace "
                            "the scenario without this file");
            }
        });
    Itinerary itinerary;
    std::vector<Point>& positions = itinerary.positions;
    ForEachLine(folder / "Output/Visualizer/PAAPosition.json",
                [&](std::string_view line, const Place& place) {
                    if (GetCount(line, "Node", place) == node)
                    {
                        for (const Numbers& position : GetMember(line, "Position", place))
                        {
                            positions.push_back(ToPosition(position, place));
                        }
                    }
                });
    const fs::path input = folder / ("Input/NodePosition" + number + ".dat");
    if (positions.empty())
    {
        ForEachLine(input, [&](std::string_view line, const Place& place) {
            positions.push_back(ToPosition(ParseList(line, place), place));
        });
    }
    if (positions.empty())
    {
        std::size_t row = 0;
        itinerary.onlyStart = true;
        ForEachLine(folder / "Output/Ns3/NodesPosition/NodesPosition.csv",
                    [&](std::string_view line, const Place& place) {
                        if (row++ == node)
                        {
                            positions.push_back(ToPosition(ParseList(line, place), place));
                        }
                    });
    }
    if (positions.empty())
    {
        throw Error(input.string(), " is missing, and no other file says where node ", node, " is");
    }
    return itinerary;
}

/// \return the way from the sender to the receiver, if the first of \p paths is free space's
std::optional<Point>
FindLine(const std::vector<TracedPath>& paths, double frequency)
{
    for (const TracedPath& path : paths)
    {
        if ((path.departure + path.arrival).norm() < 1e-3 &&
            std::abs(4 * PI * frequency * path.delay * std::abs(path.gain) - 1) < 0.01)
        {
            return path.delay * SPEED_OF_LIGHT * path.departure;
        }
    }
    return std::nullopt;
}

/**
 * Works out the positions of a link for which only the starts are on file, as in qd-channel's own
 * scenario. The line of sight says where one end is from the other. The end that stands still is
 * the one whose images in the walls stand still.
 */
void
Reckon(const Steps& steps,
       double frequency,
       const std::string& name,
       Itinerary& sender,
       Itinerary& receiver)
{
    const auto isAsAtFirst = [&](const std::vector<TracedPath>& paths) {
        return std::equal(paths.begin(),
                          paths.end(),
                          steps[0].begin(),
                          steps[0].end(),
                          [](const TracedPath& a, const TracedPath& b) {
                              return a.delay == b.delay && a.departure == b.departure;
                          });
    };
    if (std::all_of(steps.begin(), steps.end(), isAsAtFirst))
    {
        return;
    }
    const auto giveUp = [&](const char* reason) {
        throw Error(name,
                    " change with time, and ",
                    reason,
                    ": give the position of each node at each time step in Input/NodePosition0.dat "
                    "and so on");
    };
    std::vector<Point> lines;
    for (const std::vector<TracedPath>& paths : steps)
    {
        const std::optional<Point> line = FindLine(paths, frequency);
        if (!line)
        {
            giveUp("there is not always a line of sight from which to tell the positions");
        }
        lines.push_back(*line);
    }
    // For each end, how many of its images in any step are where one was at first, if it is at
    // rest.
    std::array<std::size_t, 2> kept{};
    for (std::size_t end = 0; end < 2; ++end)
    {
        const auto image = [&](std::size_t step, const TracedPath& path) -> Point {
            const double length = path.delay * SPEED_OF_LIGHT;
            return end == 0 ? Point(lines[step] + length * path.arrival)
                            : Point(length * path.departure - lines[step]);
        };
        for (std::size_t step = 1; step < steps.size(); ++step)
        {
            for (const TracedPath& path : steps[step])
            {
                kept[end] +=
                    std::any_of(steps[0].begin(),
                                steps[0].end(),
                                [&](const TracedPath& first) {
                                    return (image(0, first) - image(step, path)).norm() < 0.005;
                                })
                        ? 1
                        : 0;
            }
        }
    }
    if (std::max(kept[0], kept[1]) - std::min(kept[0], kept[1]) < steps.size() / 2)
    {
        giveUp("their reflections do not show which node moves");
    }
    const bool senderStays = kept[0] > kept[1];
    const Point fixed = (senderStays ? sender : receiver).positions.front();
    std::vector<Point>& moving = (senderStays ? receiver : sender).positions;
    for (std::size_t step = 1; step < steps.size(); ++step)
    {
        moving.push_back(fixed + (senderStays ? 1 : -1) * lines[step]);
    }
}

double
ReadFrequency(const fs::path& folder)
{
    double frequency = 60e9; // what qd-realization takes if it is not told
    ForEachLine(folder / "Input/paraCfgCurrent.txt",
                [&](std::string_view line, const Place& place) {
                    const std::string_view name = line.substr(0, line.find_first_of(" \t"));
                    const std::string_view value = Trim(line.substr(name.size()));
                    if (name == "carrierFrequency")
                    {
                        frequency = ParseNumber(value).value_or(0);
                        if (frequency <= 0)
                        {
                            throw Error(place,
                                        "carrierFrequency is ",
                                        Quote(value),
                                        "; it must be a number of Hz");
                        }
                    }
                    if (name == "enablePhaseOutput" && value != "0")
                    {
                        throw Error(place,
                                    "with enablePhaseOutput the phases hold the delays a second "
                                    "time; trace the scenario without it");
                    }
                });
    return frequency;
}

} // namespace

std::optional<std::string>
FindQdScenario(const std::string& path)
{
    std::error_code ignored;
    const bool isFolder = fs::is_directory(path, ignored);
    const fs::path whole = fs::absolute(path, ignored).lexically_normal();
    if (!isFolder && (whole.parent_path().filename() != "QdFiles" || whole.extension() == ".csv" ||
                      !fs::exists(whole, ignored)))
    {
        return std::nullopt;
    }
    if (fs::is_directory(fs::path(path) / QD_FILES, ignored))
    {
        return path;
    }
    for (fs::path folder = whole; folder.has_relative_path(); folder = folder.parent_path())
    {
        if (folder.filename() == "Output" &&
            fs::is_directory(folder.parent_path() / QD_FILES, ignored))
        {
            return folder.parent_path().string();
        }
    }
    throw Error(path,
                " is neither a paths file nor a Q-D scenario, which has the folder ",
                QD_FILES);
}

PathFile
ReadQd(const std::string& folder)
{
    PathFile file{{}, ReadFrequency(folder)};
    const Links links = ReadLinks(fs::path(folder) / QD_FILES);
    std::map<std::size_t, Itinerary> itineraries;
    const auto itineraryOf = [&](std::size_t node) {
        const auto known = itineraries.find(node);
        return known != itineraries.end() ? known->second
                                          : itineraries[node] = ReadItinerary(folder, node);
    };
    for (const auto& [nodes, steps] : links)
    {
        const auto [tx, rx] = nodes;
        if (tx > rx && links.count({rx, tx}) > 0) // the same paths, reversed
        {
            continue;
        }
        const std::string name = folder + ": the paths between nodes " + std::to_string(tx) +
                                 " and " + std::to_string(rx);
        std::array<Itinerary, 2> ends{itineraryOf(tx), itineraryOf(rx)};
        if (ends[0].onlyStart && ends[1].onlyStart)
        {
            Reckon(steps, file.frequency, name, ends[0], ends[1]);
        }
        for (const Itinerary& end : ends)
        {
            if (end.positions.size() > 1 && end.positions.size() < steps.size())
            {
                throw Error(name,
                            " have ",
                            steps.size(),
                            " time steps, and one of the nodes has ",
                            end.positions.size(),
                            " positions");
            }
        }
        for (std::size_t step = 0; step < steps.size(); ++step)
        {
            const auto at = [&](const Itinerary& end) {
                return end.positions[std::min(step, end.positions.size() - 1)];
            };
            const PathSample sample{at(ends[0]), at(ends[1]), steps[step]};
            if (step > 0 && sample.from == file.samples.back().from &&
                sample.to == file.samples.back().to)
            {
                continue;
            }
            try
            {
                sample.Check();
            }
            catch (const Error& error)
            {
                throw Error(name, ", in time step ", step + 1, ": ", error.what());
            }
            file.samples.push_back(sample);
        }
    }
    return file;
}

} // namespace ns3::bdris::detail
