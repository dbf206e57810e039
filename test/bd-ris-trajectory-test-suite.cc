// SPDX-License-Identifier: GPL-2.0-or-later

#include "../io/detail/bd-ris-trajectory-mobility-model.h"
#include "bd-ris-test-files.h"
#include "bd-ris-test.h"

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-trajectory.h"
#include "ns3/node-container.h"
#include "ns3/ns2-mobility-helper.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <limits>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

test::Suite g_suite("bd-ris-trajectory");

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

/// What the last Read() warned of, a line each.
std::string g_warnings;

std::vector<Trajectory>
Read(const std::string& bytes, TraceOptions options = {})
{
    g_warnings.clear();
    options.warn = [](const std::string& doubt) { g_warnings += doubt + "\n"; };
    return ReadTrajectories(test::ScratchFolder().Write("t", bytes), options);
}

/// \return the content of a file in test/data/input
std::string
Input(const std::string& name)
{
    return test::ContentOf(test::SourcePath("test/data/input/" + name));
}

TraceOptions
Table(const std::string& columns, double frameRate = 0, double scale = 1)
{
    TraceOptions options;
    options.columns = columns;
    options.frameRate = frameRate;
    options.scale = scale;
    return options;
}

TraceOptions
Rebased(TraceOptions options = {})
{
    options.rebase = true;
    return options;
}

TraceOptions
WithMaxGap(double seconds)
{
    TraceOptions options;
    options.maxGap = seconds;
    return options;
}

/// \return "ID: TIME@X,Y,Z ...; ..." with times in seconds
std::string
Show(const std::string& bytes, const TraceOptions& options = {})
{
    std::ostringstream text;
    text.precision(12);
    for (const auto& trajectory : Read(bytes, options))
    {
        text << (text.tellp() > 0 ? "; " : "") << trajectory.id << ":";
        for (const auto& p : trajectory.points)
        {
            text << " " << p.time.GetNanoSeconds() / 1e9 << "@" << p.x << "," << p.y << "," << p.z;
        }
    }
    return text.str();
}

#define EXPECT_TRACE(bytes, expected)                                                              \
    NS_TEST_EXPECT_MSG_EQ(Show(bytes), std::string(expected), bytes)

/// Expects that trace, and a warning with these words, or none if they are empty.
#define EXPECT_READ(bytes, options, expected, words)                                               \
    do                                                                                             \
    {                                                                                              \
        NS_TEST_EXPECT_MSG_EQ(Show(bytes, options), std::string(expected), bytes);                 \
        EXPECT_WARNING(words);                                                                     \
    } while (false)

#define EXPECT_WARNING(words) BD_RIS_EXPECT(WasWarned(words), "got '" << g_warnings << "'")

bool
WasWarned(const std::string& words)
{
    return words.empty() ? g_warnings.empty() : g_warnings.find(words) != std::string::npos;
}

template <typename Unit>
std::string
Encode(std::basic_string_view<Unit> text, bool bigEndian)
{
    std::string bytes;
    for (const Unit unit : text)
    {
        for (size_t i = 0; i < sizeof unit; ++i)
        {
            bytes += static_cast<char>(unit >> 8 * (bigEndian ? sizeof unit - 1 - i : i));
        }
    }
    return bytes;
}

BD_RIS_TEST(EveryCsvDialectGivesTheSameTrace)
{
    for (const char* text : {
             "time,id,x,y\n0,1,-1.5,2\n0.5,1,3,4\n2,b,5,6\n",
             "time,id,x,y\r\n2,b,5,6\r\n0.5,1.0,3,4\r\n0,1,-1.5,2\r\n0,1,-1.5,2",
             "time,id,x,y\r0,1,-1.5,2\r0.5,1,3,4\r2,b,5,6\r\x1a",
             "\xef\xbb\xbfTime;ID;X;Y\n0;1,0;-1,5;2\n;;;\n0,5;1;3;4\n2;b;5;6\n",
             "sep=;\ntime;id;x;y;\n0;1;-1.500;2;\n.5;1;3;4;\n2;b;5;6\n",
             "y [m]\t id \tnote\tx_m\tTime (s)\n2\t1\t\t-1,5\t0\n4\t1\ta, "
             "b\t3\t0,5\n6\tb\t\t5\t2\n",
             "# time id x y\n0e0  1.000e+00 -1.5e+00 2\n# pause\n 0.5 1 3 4 \n2 b 5 6\n",
             "Walk 3, 12 May 2025\n# time, id, x, y\n\ntime,id,x,y\n0,1,-1.5,2\n.5,1,3,4\n2,b,5,6",
             "Holds time id x y\ntime|id|x|y|z\n0|1|-1.5|2|0\n.5|1|3|4|-0\n2|b|5|6|0",
             ",time,id,x,y,n\n0,0,1,-1.5,2,\"a,\n\"\"b\"\"\"\n1,.5,1,3,4,5\"\n2, \"2\" ,\"b\",5,6,",
             "time,id,x,y\n0,1,\"-1,5\",2\n\"0,5\",1,3,4\n\xef\xbb\xbftime,id,x,y\n2,b,5,6\n",
             "time,id,x,y\n0,1,−1.5,\xc2\xa0+2\n0.5,1,3,4\xa0\n2,b,5,6\n",
             "\xcf\xf3\xf2\xfc\ntime,id,x,y,n\n0,1,-1.5,2,\xcf\xf3\xf2\xfc\n.5,1,3,4,\n2,b,5,6,\n",
         })
    {
        EXPECT_TRACE(text, "1: 0@-1.5,2,0 0.5@3,4,0; b: 2@5,6,0");
    }
}

BD_RIS_TEST(EveryEncodingGivesTheSameIds)
{
    const std::u16string_view utf16 = u"\ufefftime,id,x,y\r\n0,Zoë€😀,1,2\r\n";
    const std::u32string_view utf32 = U"\ufefftime,id,x,y\r\n0,Zoë€😀,1,2\r\n";
    for (const bool bigEndian : {false, true})
    {
        for (const size_t start : {0, 1}) // with and without the mark
        {
            EXPECT_TRACE(Encode(utf16.substr(start), bigEndian), "Zoë€😀: 0@1,2,0");
            EXPECT_TRACE(Encode(utf32.substr(start), bigEndian), "Zoë€😀: 0@1,2,0");
        }
    }
    EXPECT_TRACE("time,id,x,y\n0,Zo\xeb\x80,1,2\n1,Zoë€,1,2\n", "Zoë€: 0@1,2,0 1@1,2,0");
    EXPECT_WARNING("'Zoë€' were read as Windows-1252");
    BD_RIS_EXPECT_REFUSAL(Read(Encode(utf16, false) + "1"), "t:3: not text, or UTF-16");
    BD_RIS_EXPECT_REFUSAL(Read("time,id,x,y\n0,\xcf\xf3\xf2\xfc,1,2\n"), "unknown code page");
}

BD_RIS_TEST(IdsStayApartAndComeInOrder)
{
    std::string text = "time,id,x,y\n";
    for (const char* id : {"b",
                           "10",
                           "1.10",
                           "9.0",
                           "1.1",
                           "007",
                           "1e3",
                           "\"a \"\"x\"\"\"",
                           "9007199254740993.0",
                           "9007199254740992",
                           "-1.0"})
    {
        text.append("0,").append(id).append(",0,0\n");
    }
    std::string ids;
    for (const auto& trajectory : Read(text))
    {
        ids += trajectory.id + "|";
    }
    BD_RIS_EXPECT(ids == "9|10|007|9007199254740992|9007199254740993|-1|1.1|1.10|1e3|a \"x\"|b|",
                  ids);
}

BD_RIS_TEST(TheOffsetMovesEveryPoint)
{
    const std::string text = "time,id,x,y,z\n0,1,1,2,3\n1,1,4,5,6\n";
    TraceOptions options = Table("", 0, 2);
    options.offset = {10, -20, 0.5};
    EXPECT_READ(text, options, "1: 0@12,-16,6.5 1@18,-10,12.5", ""); // after the scale
    const test::ScratchFolder folder;
    const std::string path = folder.Write("t", text);
    BD_RIS_EXPECT(ReadTrajectories(path, {10, -20, 0.5})[0].points[1].y == -15, "moved");
    BD_RIS_EXPECT_REFUSAL(ReadTrajectories(path, {NAN, 0, 0}), "offset");
}

BD_RIS_TEST(BadCsvNamesItsLine)
{
    const std::string head = "time,id,x,y\n";
    for (const auto& [text, words] : Cases{
             {"\n \n", "t:1: the file is empty"},
             {head, "t:1: the file ends with no positions"},
             {"0,1,2,3\n", "t:1: a row comes before any header"},
             {"0,1,2,3\n" + head + "1,1,2,3\n", "t:1: a row comes before any header"},
             {"title\ntime,id,y\n0,1,2\n",
              "t:2: the header has no column 'x', only 'time', 'id', 'y'"},
             {"a;b;c\n0;1;2\n", "no column 'time', only 'a', 'b', 'c'; name the columns"},
             {"time,id,lat,lon\n0,1,2,3\n", "project latitudes and longitudes"},
             {"t,car_id,track_id,x,y\n", "t:1: both 'car_id' and 'track_id' could be the id"},
             {"t,pos_x,pos_y,x_est,y_est\n", "t:1: both 'pos_x' and 'x_est' could be the x"},
             {"time,who,x,y\n0,a,1,2\n0,b,3,4\n", "name it id with --columns"},
             {"time,id,x,y,X\n", "t:1: two columns are named x"},
             {"time (days),id,x,y\n", "t:1: the column 'time (days)' is in no known unit"},
             {"time,id,x_px,y_px\n", "one unit with --scale"},
             {head + "\n0,1,nan,2\n", "t:3: the coordinate 'nan'"},
             {"time,id,x,y\r\r\n0,1,1,2m\r\r\n", "t:2: the coordinate '2m'"},
             {head + "0,1,1e10,2\n", "t:2: the coordinate '1e10'"},
             {head + "-1,1,1,2\n",
              "t:2: the time '-1' s is before the simulation starts; --rebase"},
             {head + "1700000000000,1,1,2\n", "name its column time_ms"},
             {head + "#N/A,1,1,2\n", "t:2: the time '#N/A'"},
             {head + "0,,1,2\n", "t:2: the id is missing"},
             {head + "0,NaN,1,2\n", "t:2: the id is missing"},
             {head + "0,1,2\n", "t:2: 3 cells, but the header has 4"},
             {head + "0,1,2,5,3,5\n", "t:2: 6 cells"},
             {head + "1,a,0,0\n0,a,0,0\n1.0000000001,a,0,1\n",
              "t:4: target 'a' has two positions at 1 s; the other is on line 2"},
             {head + "0,1,\"1,234\",2\n", "t:2: the comma in '1,234' could mark"},
             {"time;id;x;y\n0,5;1;1.234;2\n", "t:2: numbers have a point"},
             {head + "0,\"1\"x,1,2\n", "t:2: a quoted cell goes on"},
             {"time,id,x,y,n\n0,1,1,2,\"\n1,1,1,2,\"\n", "t:2: a quote opens here"},
             {"id,time,x,y\n#1,0,1,2\n", "t:2: this could be a comment or a row"},
             {head + "0,1,1,2\n" + '\0', "t:3: a zero byte"},
             {"PAR1\x15", "Parquet"},
         })
    {
        BD_RIS_EXPECT_REFUSAL(Read(text), words);
    }
}

BD_RIS_TEST(TheLimitOnTargetsIsExact)
{
    std::string text = "time,id,x,y\n";
    for (uint32_t id = 0; id < MAX_TARGETS; ++id)
    {
        text.append("0,").append(std::to_string(id)).append(",0,0\n");
    }
    BD_RIS_EXPECT(Read(text).size() == MAX_TARGETS, "all of them");
    BD_RIS_EXPECT_REFUSAL(Read(text + "0,more,0,0\n"), "t:100002: more than the limit");
}

const std::string g_start = "$node_(7) set X_ -3\n$node_(7) set Y_ 0\n";

std::string
At(const std::string& time, const std::string& command)
{
    return "$ns_ at " + time + " \"$node_(7) " + command + "\"\n";
}

BD_RIS_TEST(Ns2NodesTravelPauseAndTurn)
{
    EXPECT_TRACE(g_start + At("1", "setdest 0 4 2.5"), "7: 0@-3,0,0 1@-3,0,0 3@0,4,0");
    EXPECT_TRACE(At("5", "setdest 0 0 4") + At("0", "setdest 0 4 2.5") + g_start,
                 "7: 0@-3,0,0 2@0,4,0 5@0,4,0 6@0,0,0");
    EXPECT_TRACE(g_start + At("0", "setdest 97 0 1") + At("2", "setdest -1 -2 1"),
                 "7: 0@-3,0,0 2@-1,0,0 4@-1,-2,0");
    EXPECT_TRACE(g_start + At("0", "setdest 97 0 1") + At("2", "setdest 5 5 0"),
                 "7: 0@-3,0,0 2@-1,0,0");
    EXPECT_TRACE(g_start + At("0", "setdest 9 0 1e-300") + At("2", "setdest 5 5 0"),
                 "7: 0@-3,0,0 2@-3,0,0");
    EXPECT_TRACE("# setdest\nset god_ [God instance]\n" + g_start +
                     "$node_(7.0) set Z_ 1.5 ;# height\n$god_ set-dist 0 1 2\n"
                     "$ns_ at 1 \"$god_ set-dist 0 1 1\"\n$ns_  at 0 {$node_(7)\tsetdest -3 1 1};\n"
                     "$node_(post) set X_ 1\n$node_(post) set Y_ 2\n",
                 "7: 0@-3,0,1.5 1@-3,1,1.5; post: 0@1,2,0 1@1,2,0");
}

BD_RIS_TEST(AScheduledSetJumpsAtItsOwnTime)
{
    EXPECT_TRACE(g_start + At("2", "set X_ 5") + At("2", "set Y_ 6"),
                 "7: 0@-3,0,0 1.999999999@-3,0,0 2@5,6,0");
    EXPECT_TRACE(g_start + At("0", "setdest -3 9 1") + At("2", "setdest 6 2 1") +
                     At("2", "set X_ 5"),
                 "7: 0@-3,0,0 1.999999999@-3,1.999999999,0 2@5,2,0 3@6,2,0");
    EXPECT_TRACE(g_start + At("0", "set X_ 5"), "7: 0@5,0,0");
    EXPECT_TRACE(g_start + At("1e-9", "set X_ 5"), "7: 0@-3,0,0 1e-09@5,0,0");
    EXPECT_TRACE(g_start + At("2", "set X_ -3"), "7: 0@-3,0,0 2@-3,0,0");
}

BD_RIS_TEST(Ns2NodesComeLateAndLeaveEarly)
{
    EXPECT_TRACE(g_start + At("8", "setdest -3 0 0.00") + At("9", "setdest 0 0 3"),
                 "7: 8@-3,0,0 9@-3,0,0 10@0,0,0");
    EXPECT_TRACE(At("4", "set X_ 1") + At("4", "set Y_ 2"), "7: 4@1,2,0");
    const std::string drive = g_start + At("0", "switch OFF") + At("0", "setdest 7 0 1");
    EXPECT_TRACE(drive + At("2", "switch ON") + At("5", "switch OFF"), "7: 2@-1,0,0 5@2,0,0");
    EXPECT_TRACE(drive + At("2", "switch ON"), "7: 2@-1,0,0 10@7,0,0");
    BD_RIS_EXPECT_REFUSAL(Read(drive), "no positions");
    BD_RIS_EXPECT_REFUSAL(
        Read(drive + At("2", "switch ON") + At("3", "switch OFF") + At("4", "switch ON")),
        "t:7: the node comes back");
}

BD_RIS_TEST(BadNs2NamesItsLine)
{
    for (const auto& [text, words] : Cases{
             {g_start + "puts hello\n", "t:3: expected"},
             {g_start + At("1", "setdest 1 2"), "t:3: expected"},
             {g_start + At("1", "setdest 1 2 3 4"), "t:3: expected"},
             {g_start + At("-1", "setdest 1 2 3"), "t:3: the time '-1'"},
             {g_start + At("1", "setdest 1 nan 3"), "t:3: the coordinate 'nan'"},
             {g_start + At("1", "setdest 1 2 -3"), "t:3: the speed '-3'"},
             {g_start + At("1", "setdest 1 2 1e-320"), "t:3: the node arrives after"},
             {g_start + "$ns_ at 1 \"$node_(7) setdest 1 2 3", "t:3: a quote"},
             {g_start + "$node_(7) set X_ 4\n", "t:3: node '7' has two positions"},
             {At("1", "setdest 1 2 3"), "t:1: node '7' has no X_ and Y_"},
             {At("1", "switch ON"), "t:1: node '7' has no X_ and Y_"},
         })
    {
        BD_RIS_EXPECT_REFUSAL(Read(text), words);
    }
}

BD_RIS_TEST(RandomNs2TravelAgreesWithNs2MobilityHelper)
{
    const auto normal = test::Normal(1);
    std::ostringstream text;
    text << std::fixed << "$node_(0) set X_ 1\n$node_(0) set Y_ 2\n";
    for (int i = 0; i < 200; ++i)
    {
        text << "$ns_ at " << 3 * i << " \"$node_(0) setdest " << 50 + 5 * normal() << " "
             << 50 + 5 * normal() << " " << std::abs(4 * normal()) << "\"\n";
    }
    const test::ScratchFolder folder;
    const std::string path = folder.Write("t", text.str());
    NodeContainer nodes(1);
    Ns2MobilityHelper(path).Install(nodes.Begin(), nodes.End());
    const auto theirs = nodes.Get(0)->GetObject<MobilityModel>();
    const auto ours = MakeMobility(ReadTrajectories(path).at(0));
    for (int i = 0; i < 2000; ++i)
    {
        Simulator::Stop(MicroSeconds(310001));
        Simulator::Run();
        BD_RIS_EXPECT_NEAR(ours->GetDistanceFrom(theirs), 0, 1e-6, i);
        BD_RIS_EXPECT_NEAR(ours->GetRelativeSpeed(theirs), 0, 1e-6, i);
    }
}

std::string
Fcd(const std::string& first, const std::string& second = "")
{
    return "<?xml version=\"1.0\"?>\n<fcd-export><!-- <a> -->\n<timestep time=\"0.50\">" + first +
           "</timestep>\n<timestep time='1:00:01:01.5'>" + second + "</timestep>\n</fcd-export>\n";
}

BD_RIS_TEST(FcdKeepsSumosIdsApart)
{
    EXPECT_TRACE(Fcd("<vehicle id='1' x='-1' y='2'/><vehicle y = '4' x='3' z='5' id='1.0' t='>'/>",
                     "<person id='1' x='6' y='7'></person><vehicle id='1' x='8' y='9'/>"
                     "<container id='a&amp;&#xe9;&#66;' x='0' y='0'/>"),
                 "1: 0.5@-1,2,0 86461.5@8,9,0; 1.0: 0.5@3,4,5; a&éB: 86461.5@0,0,0; "
                 "person:1: 86461.5@6,7,0");
}

BD_RIS_TEST(BadFcdNamesItsLine)
{
    const std::string car = "<vehicle id='a' x='8.5' y='47.3'/>";
    for (const auto& [text, words] : Cases{
             {Fcd(""), "no positions"},
             {"<net/>", "t:1: the element 'net'"},
             {Fcd(car, "<bus id='a' x='1' y='2'/>"), "t:4: the element 'bus'"},
             {Fcd("<vehicle id='a' x='1'/>"), "t:3: <vehicle> has no y"},
             {Fcd("<vehicle id='a' x='1' x='2' y='2'/>"), "t:3: the XML is not well-formed"},
             {Fcd("<vehicle id='a' x='1,5' y='2'/>"), "t:3: the coordinate '1,5'"},
             {Fcd("<vehicle id='&a;' x='1' y='2'/>"), "t:3: the XML is not well-formed"},
             {Fcd("<vehicle id=a x='1' y='2'/>"), "t:3: the XML is not well-formed"},
             {Fcd("<vehicle id='a' x='1' y='2'>"), "t:3: the XML is not well-formed"},
             {Fcd(car, "text"), "t:4: expected a tag"},
             {Fcd(car) + "<fcd-export/>", "t:6: the XML is not well-formed"},
             {"\n<!DOCTYPE a [<!ENTITY b 'c'>]>" + Fcd(car).substr(21), "t:2: a DOCTYPE"},
             {Fcd(car).substr(0, 100), "the XML is cut short"},
             {"<?xml version='1.0' encoding='none'?><a b='\xe9'/>", "t:1: iconv does not know"},
             {"<fcd-export><metadata>\n<fcd-output.geo value=\"true\"/></metadata></fcd-export>",
              "t:2: x and y are degrees"},
             {Fcd(car, "<vehicle id='a' x='8.6' y='47.3' speed='1'/>"), "t:4: x and y are degrees"},
             {"<!--\n<fcd-output.geo value=\"true\"/>-->" + Fcd(car).substr(21),
              "t:2: x and y are degrees"},
         })
    {
        BD_RIS_EXPECT_REFUSAL(Read(text), words);
    }
    const std::string whole = Fcd(car, car);
    for (size_t size = 1; size + 1 < whole.size(); ++size)
    {
        BD_RIS_EXPECT_REFUSAL(Read(whole.substr(0, size)), "t:");
    }
}

BD_RIS_TEST(XmlIsInTheEncodingThatItDeclares)
{
    const std::string body = Fcd("<vehicle id='\xcf\xf3\xf2\xfc' x='1' y='2'/>").substr(21);
    EXPECT_READ("<?xml version='1.0' encoding='windows-1251'?>" + body, {}, "Путь: 0.5@1,2,0", "");
    const std::u16string_view saved =
        u"\ufeff<?xml version='1.0' encoding='UTF-16'?><fcd-export>"
        u"<timestep time='1'><person id='é' x='1' y='2'/></timestep></fcd-export>";
    EXPECT_READ(Encode(saved, false), {}, "é: 1@1,2,0", "");
}

BD_RIS_TEST(ALongXmlFileStillNamesTheLine)
{
    const std::string text = Fcd(std::string(70000, '\n') + "<vehicle id='a' x='1'/>");
    BD_RIS_EXPECT_REFUSAL(Read(text), "t:70003: <vehicle> has no y");
}

BD_RIS_TEST(PublishedFormsAreReadAsTheyAre)
{
    for (const auto& [name, expected] : Cases{
             {"sumo-xml2csv.csv", "van: 1@3,5,0 2@5,5,0 3@7,5,0"},
             {"sumo-metadata.fcd.xml", "van: 1@3,5,0 3@7,5,0"},
             {"vehicle-id.csv", "7: 0@3,5,0 2@6,5,0"},
             {"one-target-no-id.csv", "0: 0@3,5,0 2@6,5,0"},
             {"timestamp-ms.csv", "W1: 1@3,5,0 3@6,5,0"},
             {"tum-pose.txt", "0: 1700000000@3,5,0 1700000002@6,5,0"},
             {"bonnmotion.movements", "0: 0@3,5,0 2@6,5,0 4@6,8,0; 1: 0@10,2,0 4@12,6,0"},
         })
    {
        EXPECT_READ(Input(name), {}, expected, "");
    }
}

BD_RIS_TEST(ARefusalNamesTheOptionThatReadsTheFile)
{
    BD_RIS_EXPECT_REFUSAL(Read(Input("frame-header.csv")), "with --frameRate");
    EXPECT_READ(Input("frame-header.csv"), Table("", 25), "1: 0@3,5,0 2@6,5,0", "");

    BD_RIS_EXPECT_REFUSAL(Read(Input("frame-id-x-y.txt")), "with --columns");
    BD_RIS_EXPECT_REFUSAL(Read(Input("frame-id-x-y.txt"), Table("", 25)), "with --columns");
    BD_RIS_EXPECT_REFUSAL(Read(Input("frame-id-x-y.txt"), Table("frame,id,x,y")), "--frameRate");
    EXPECT_READ(Input("frame-id-x-y.txt"),
                Table("frame,id,x,y", 25),
                "1: 0@3,5,0 0.4@3.5,5,0 0.8@4,5.1,0",
                "");

    BD_RIS_EXPECT_REFUSAL(Read(Input("ngsim-style.csv")),
                          "'Vehicle_ID', 'Frame_ID', 'Global_Time', 'Local_X', 'Local_Y'; name the "
                          "columns in order with --columns");
    const std::string inMetres = "@3.81,12.192,0 ";
    EXPECT_READ(Input("ngsim-style.csv"),
                Table("id,frame,-,x,y", 10, 0.3048),
                "4: 1" + inMetres + "1.1@3.81,13.13688,0",
                "");
    EXPECT_READ(Input("ngsim-style.csv"),
                Rebased(Table("id,-,time_ms,x_ft,y_ft")),
                "4: 0" + inMetres + "0.1@3.81,13.13688,0",
                "");
}

BD_RIS_TEST(ADoubtfulTraceIsReadWithAWarning)
{
    EXPECT_READ(Input("zero-speed.tcl"), {}, "0: 1@3,4,0 2@3,4,0 3@3,4,0", "every speed is 0");
    EXPECT_READ(Input("id-retyped.csv"),
                {},
                "Cart: 0@3,5,0 1@4,5,0 3@6,5,0; cart: 2@5,5,0",
                "'Cart' and 'cart' differ only in case");
    Read(Input("vehicle-id.csv"), Table("id,time,x,y"));
    EXPECT_WARNING("--columns takes the id from the column 'time'");
    const std::string head = "time,id,x,y\n";
    for (const auto& [text, words] : Cases{
             {Input("lonlat.csv"), "spans under a millimetre and may be in degrees"},
             {head + "0,a,9.1,48.7\n600,a,9.2,48.8\n", "spans under a metre and may be in degrees"},
             {head + "0,a,0,0\n1,a,140,0\n", "mean speed is 140 m/s"},
             {head + "0,a,0,0\n1000,a,1.4,0\n", "mean speed is 0.0014 m/s"},
             {head + "0,van,0,0\n1,van.,1,0\n", "'van' and 'van.' differ only"},
             {head + "1,a,0,0\n1,Total,0,0\n", "line 3 may be a summary"},
             {"timestep_time;vehicle_lane;vehicle_x;vehicle_y\n0;a;1;2\n", "as one target"},
             {head + "0,7,0,0\n0,007,1,0\n", "differ only in leading zeros"},
             {"time,who,x,y\n0,a,1,2\n1,b,3,4\n", "if one of 'who' tells targets apart"},
             {"0 3 5 0 0 0 0 1\n2 6 5 0 0 0.6 0 0.8\n", "taken as TUM poses"},
             {"0 3 5 2 6 5\n0 1 1 2 4 4\n", "BonnMotion's format; if this is a table"},
             {head + "0,a,3,5\n9,a,3,5\n", ""},
             {"# time id x y vx vy\n0 1 3 5 0 0\n", ""},
         })
    {
        Read(text);
        EXPECT_WARNING(words);
    }
}

BD_RIS_TEST(UsualNamesAndUnitsGiveTheSameTrace)
{
    for (const char* text : {
             "TIMESTAMP,TRACK_ID,OBJECT_TYPE,X,Y\n0,7,car,3,5\n2,7,car,6,5\n",
             "t;Agent ID;pos.x;pos.y\n0;7;3;5\n2;7;6;5\n",
             "trackId,time [us],xCenter,yCenter\n7,0,3,5\n7,2000000,6,5\n",
             "time,node,x (cm),y_mm\n00:00:00,7,300,5000\n00:00:02,7,600,5000\n",
             "t,time,track_id,id,pos_x,pos_y,pos_z,x,y\n9,0,9,7,9,9,9,3,5\n9,2,9,7,9,9,9,6,5\n",
         })
    {
        EXPECT_READ(text, {}, "7: 0@3,5,0 2@6,5,0", "");
    }
    EXPECT_READ(Input("timestamp-ms.csv"), Table("", 20), "W1: 0.5@3,5,0 1.5@6,5,0", "");
}

BD_RIS_TEST(ColumnsAreFoundBelowATitleAndAHeader)
{
    for (const char* text : {
             "  0.0e0  7.0e0  3  0  5  9 \r\n  2.0e0  7.0e0  6  0  5  9 \r\n",
             "Run 12 of May\n\na;b;c;d;e\n0;7;3,0;;5\n2;7;6;;5\n",
             "# a b c d e\n0\t7\t3\tone word\t5\n2\t7\t6\t\t5\n",
             "when_ms,b,c,d,e,f\n0,7,3,,5,\n2000,7,6,,5,note\n",
         })
    {
        EXPECT_READ(text, Table("time,id,x,-,y"), "7: 0@3,5,0 2@6,5,0", "");
    }
    BD_RIS_EXPECT_REFUSAL(Read("0,a,NaN,NaN\n1,a,2,3\n", Table("time,id,x,y")),
                          "t:1: the coordinate 'NaN'");
    BD_RIS_EXPECT_REFUSAL(Read("0,1,2,3\n1,1,2,5,3\n", Table("time,id,x,y")),
                          "t:2: 5 cells, but the first row has 4");
}

BD_RIS_TEST(NoOptionIsIgnored)
{
    const std::string table = Input("vehicle-id.csv");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("", 25)), "no column counts frames");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("time,id,x,y,z")),
                          "t:2: 4 cells, but --columns names 5");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("time,id,x")), "--columns names no y");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("time,x,x,y")), "--columns names x twice");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("time,,x,y")), "column to skip, not ''");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("", -1)), "--frameRate must be");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("", 0, 0)), "--scale must be");
    BD_RIS_EXPECT_REFUSAL(Read(table, Table("", 0, 1e9)), "t:2: --scale takes");
    BD_RIS_EXPECT_REFUSAL(Read(table, WithMaxGap(NAN)), "--maxGap must be");
    BD_RIS_EXPECT_REFUSAL(Read("t,x_ft,y_ft\n0,1,2\n", Table("", 0, 0.3048)), "a second time");
    BD_RIS_EXPECT_REFUSAL(Read(g_start, Table("time,x,y")), "are for tables");
    BD_RIS_EXPECT_REFUSAL(Read(Input("sumo-metadata.fcd.xml"), Table("", 25)), "are for tables");
    EXPECT_READ(Input("sumo-metadata.fcd.xml"),
                Rebased(Table("", 0, 2)),
                "van: 0@6,10,0 2@14,10,0",
                "");
}

BD_RIS_TEST(RebasingKeepsEveryDigitOfATime)
{
    EXPECT_READ(Input("late-start.csv"), Rebased(), "a: 0@4,6,0 4@8,7,0", "");
    EXPECT_READ("t,id,x,y\n1,a,0,0\n-2,b,0,0\n", Rebased(), "a: 3@0,0,0; b: 0@0,0,0", "");
    if (std::numeric_limits<long double>::digits >= 64)
    {
        EXPECT_READ("t,x,y\n1700000000.1,0,0\n1700000000.300001,1,0\n",
                    Rebased(),
                    "0: 0@0,0,0 0.200001@1,0,0",
                    "");
    }
}

BD_RIS_TEST(SumosCsvKeepsKindsAndIdsApart)
{
    EXPECT_READ("timestep_time;person_id;person_x;person_y;vehicle_id;vehicle_x;vehicle_y\n"
                "0.00;;;;;;\n1.00;;;;1.0;1;2\n1.00;;;;1;3;4\n1.00;1;5;6;;;\n",
                {},
                "1: 1@3,4,0; 1.0: 1@1,2,0; person:1: 1@5,6,0",
                "");
    BD_RIS_EXPECT_REFUSAL(Read("timestep_time;vehicle_id;vehicle_x;vehicle_y\n1;;3;4\n"),
                          "t:2: the id is missing");
}

BD_RIS_TEST(BonnMotionHasHeightsAndNodesThatStand)
{
    EXPECT_READ("#3D\n0.0 1 2 3 4.0 5 6 7\n0.0 8 9 1\n",
                {},
                "0: 0@1,2,3 4@5,6,7; 1: 0@8,9,1 4@8,9,1",
                "");
    BD_RIS_EXPECT_REFUSAL(Read(Input("bonnmotion.movements") + "0 1 2 3 4\n"), "t:3: the last of");
    BD_RIS_EXPECT_REFUSAL(Read("0 3 5\n1 4 5\n"), "--columns");
}

BD_RIS_TEST(GzipIsReadToItsLastMember)
{
    const std::string packed = Input("two-members.fcd.xml.gz");
    if (test::Refusal([&] { Read(packed); }).find("zlib1g-dev") != std::string::npos)
    {
        std::clog << "skipped: this build has no zlib\n";
        return;
    }
    EXPECT_READ(packed, {}, "van: 1@3,5,0 3@7,5,0", "");
    for (size_t size = 2; size < packed.size(); ++size)
    {
        BD_RIS_EXPECT_REFUSAL(Read(packed.substr(0, size)), "cut short");
    }
    std::string damaged = packed;
    damaged[damaged.size() - 6] ^= 1; // in the checksum
    BD_RIS_EXPECT_REFUSAL(Read(damaged), "damaged");
}

BD_RIS_TEST(ALongGapEndsAVisit)
{
    std::string text = "time,x,y\n";
    for (int tenth = 0; tenth <= 90; tenth += tenth == 20 ? 50 : 1)
    {
        text += std::to_string(tenth) + "e-1," + std::to_string(tenth) + ",0\n";
    }
    BD_RIS_EXPECT(Read(text)[0].GetVisits().size() == 1, "without the option");
    EXPECT_WARNING("no row for 5 s, and crosses that gap in a straight line; --maxGap");
    BD_RIS_EXPECT(Read(text, WithMaxGap(5))[0].GetVisits().size() == 1, "no longer than maxGap");
    const auto visits = Read(text, WithMaxGap(0.1))[0].GetVisits();
    EXPECT_WARNING("");
    BD_RIS_EXPECT(visits.size() == 2 && visits[0].start.IsZero() && visits[0].stop == Seconds(2) &&
                      visits[1].start == Seconds(7) && visits[1].stop == Seconds(9),
                  visits.size());
    Read(text, WithMaxGap(0.05));
    EXPECT_WARNING("41 of the 41 steps");
    Read(Input("bonnmotion.movements"), WithMaxGap(3));
    EXPECT_WARNING("a long step is a journey");
}

BD_RIS_TEST(TheStreetIsAsItsReadmeSays)
{
    const auto cars = ReadTrajectories(test::SourcePath("examples/data/street.fcd.xml"));
    BD_RIS_EXPECT(cars.size() == 8, cars.size());
    for (const auto& [id, points] : cars)
    {
        const double sense = id[0] == 'e' ? 1 : -1;
        const double seconds = (points.back().time - points[0].time).GetSeconds();
        BD_RIS_EXPECT_NEAR((points.back().x - points[0].x) / seconds, 15 * sense, 1, id);
        BD_RIS_EXPECT_NEAR(points[0].y, -1.6 * sense, 0, id);
    }
}

BD_RIS_TEST(MobilityIsRightAtEveryTime)
{
    const Time jump = Seconds(5) + NanoSeconds(1);
    const auto path = MakeMobility({"a",
                                    {{Seconds(1), 0, 0, 1},
                                     {Seconds(3), 4, -2, 1},
                                     {Seconds(5), 4, 0, 2},
                                     {jump, 9, 9, 9},
                                     {jump + Seconds(1), 10, 9, 9}}});
    const auto post = MakeMobility({"b", {{Seconds(3), 1, 2, 3}}});
    BD_RIS_EXPECT(Simulator::IsFinished(), "no events");

    struct State
    {
        Time time;
        Vector position;
        Vector velocity;
    };

    for (const auto& [time, position, velocity] : {State{Seconds(0), {0, 0, 1}, {}},
                                                   State{Seconds(1), {0, 0, 1}, {2, -1, 0}},
                                                   State{Seconds(1.5), {1, -0.5, 1}, {2, -1, 0}},
                                                   State{Seconds(3), {4, -2, 1}, {0, 1, 0.5}},
                                                   State{Seconds(5), {4, 0, 2}, {}},
                                                   State{jump, {9, 9, 9}, {1, 0, 0}},
                                                   State{jump + Seconds(1), {10, 9, 9}, {}},
                                                   State{Seconds(100), {10, 9, 9}, {}}})
    {
        Simulator::Stop(time - Simulator::Now());
        Simulator::Run();
        // The velocity first: it must not depend on the position having been asked for.
        BD_RIS_EXPECT_NEAR(CalculateDistance(path->GetVelocity(), velocity), 0, 1e-12, time);
        BD_RIS_EXPECT_NEAR(CalculateDistance(path->GetPosition(), position), 0, 0, time);
        BD_RIS_EXPECT_NEAR(post->GetVelocity().GetLength(), 0, 0, time);
        BD_RIS_EXPECT_NEAR(CalculateDistance(post->GetPosition(), Vector(1, 2, 3)), 0, 0, time);
    }
}

BD_RIS_TEST(ACopyCanBeMovedAsWraparoundModelMovesIt)
{
    const auto original = DynamicCast<detail::TrajectoryMobilityModel>(
        MakeMobility({"a", {{Seconds(0), 0, 0, 1}, {Seconds(4), 8, 0, 1}}}));
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    const Ptr<MobilityModel> copy = original->Copy();
    BD_RIS_EXPECT_NEAR(copy->GetDistanceFrom(original), 0, 0, "as it is made");
    copy->SetPosition({500, 30, 1});
    BD_RIS_EXPECT_NEAR(CalculateDistance(copy->GetPosition(), Vector(500, 30, 1)), 0, 0, "moved");
    BD_RIS_EXPECT_NEAR(CalculateDistance(copy->GetVelocity(), Vector(2, 0, 0)), 0, 0, "Doppler");
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    BD_RIS_EXPECT_NEAR(CalculateDistance(copy->GetPosition(), Vector(502, 30, 1)), 0, 0, "later");
    BD_RIS_EXPECT_NEAR(CalculateDistance(original->GetPosition(), Vector(4, 0, 1)), 0, 0, "kept");
    copy->SetPosition({1, 1, 1});
    const auto second = DynamicCast<detail::TrajectoryMobilityModel>(copy)->Copy();
    BD_RIS_EXPECT_NEAR(CalculateDistance(second->GetPosition(), Vector(1, 1, 1)), 0, 0, "again");
}

BD_RIS_TEST(MobilityRefusesWhatItCannotFollow)
{
    const TrajectoryPoint point{Seconds(1), 0, 0, 0};
    BD_RIS_EXPECT_REFUSAL(MakeMobility({"a", {}}), "'a' has no points");
    BD_RIS_EXPECT_REFUSAL(MakeMobility({"a", {point, point}}), "times must rise");
    BD_RIS_EXPECT_REFUSAL(MakeMobility({"a", {{Seconds(-1), 0, 0, 0}}}), "times must rise");
    BD_RIS_EXPECT_REFUSAL(MakeMobility({"a", {{Seconds(1), 0, NAN, 0}}}), "not finite");
    BD_RIS_EXPECT_REFUSAL(MakeMobility({"a", {point}})->SetPosition({}), "follows a trajectory");
}

} // namespace
