// SPDX-License-Identifier: GPL-2.0-or-later

#include "../helper/detail/bd-ris-attributes.h"
#include "bd-ris-test-files.h"
#include "bd-ris-test.h"

#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-tools.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <map>
#include <sys/wait.h>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

test::Suite g_suite("bd-ris-flags");

/// Has an attribute of each common kind.
struct FlagsProbe : Object
{
    static TypeId GetTypeId()
    {
        using Self = FlagsProbe;
        static TypeId type = TypeId("ns3::bdris::FlagsProbe")
                                 .SetParent<Object>()
                                 .AddAttribute("Gain",
                                               "",
                                               DoubleValue(1),
                                               MakeDoubleAccessor(&Self::gain),
                                               MakeDoubleChecker<double>(0, 10))
                                 .AddAttribute("Count",
                                               "",
                                               UintegerValue(1),
                                               MakeUintegerAccessor(&Self::count),
                                               MakeUintegerChecker<uint64_t>())
                                 .AddAttribute("On",
                                               "",
                                               BooleanValue(false),
                                               MakeBooleanAccessor(&Self::on),
                                               MakeBooleanChecker())
                                 .AddAttribute("Name",
                                               "",
                                               StringValue("x"),
                                               MakeStringAccessor(&Self::name),
                                               MakeStringChecker())
                                 .AddAttribute("Period",
                                               "",
                                               TimeValue(Seconds(1)),
                                               MakeTimeAccessor(&Self::period),
                                               MakeTimeChecker(Seconds(0)))
                                 .AddAttribute("Place",
                                               "",
                                               VectorValue(Vector()),
                                               MakeVectorAccessor(&Self::place),
                                               MakeVectorChecker())
                                 .AddAttribute("Noise",
                                               "",
                                               PointerValue(),
                                               MakePointerAccessor(&Self::noise),
                                               MakePointerChecker<RandomVariableStream>());
        return type;
    }

    double gain = 0;
    uint64_t count = 0;
    bool on = false;
    std::string name;
    Time period;
    Vector place;
    Ptr<RandomVariableStream> noise;
};

const std::string g_probe = "--ns3::bdris::FlagsProbe::";

/// A program's flags, parsed.
struct Program
{
    explicit Program(const std::vector<std::string>& arguments)
    {
        FlagsProbe::GetTypeId();
        flags.Add("elements", "Elements", elements, 1, 4096);
        flags.Add("group", "Group", group, 1, 4096);
        flags.Add("power", "Power", power, -50, 50);
        flags.Add("reciprocal", "Symmetric", reciprocal);
        flags.Add("trace", "Trace", trace);
        flags.Add("db", "Database", db);
        flags.Add("link", "Link", link, {"near", "far"});
        flags.Add("offset", "Offset", offset);
        std::vector<const char*> argv{"program"};
        for (const auto& argument : arguments)
        {
            argv.push_back(argument.c_str());
        }
        flags.Parse(static_cast<int>(argv.size()), argv.data());
    }

    uint32_t elements = 64;
    uint32_t group = 0;
    double power = 20.123456789;
    bool reciprocal = false;
    std::string trace;
    std::string db = "my runs.db";
    std::string link = "near";
    Vector offset;
    Flags flags{"program.cc", "Does things."};
};

BD_RIS_TEST(ValuesArriveWhole)
{
    const Program p({"--elements=3",
                     "-elements=1.28e2",
                     "--power=-1.5",
                     "--reciprocal",
                     "--trace=my walk=1.csv",
                     "--link=far",
                     "--offset=-1, 2.5"});
    BD_RIS_EXPECT(p.elements == 128 && p.power == -1.5 && p.reciprocal, "numbers");
    BD_RIS_EXPECT(p.trace == "my walk=1.csv" && p.link == "far", "text");
    BD_RIS_EXPECT(p.offset.x == -1 && p.offset.y == 2.5 && p.offset.z == 0, p.offset);
    BD_RIS_EXPECT(p.flags.WasGiven("link") && p.flags.WasChanged("link"), "given");
    BD_RIS_EXPECT(!p.flags.WasGiven("db") && !p.flags.WasChanged("db"), "not given");
    BD_RIS_EXPECT_REFUSAL(p.flags.WasGiven("lnik"), "no flag --lnik");
}

BD_RIS_TEST(DefaultsCanBePassedBack)
{
    const auto defaults = Program({}).flags.GetValues();
    std::vector<std::string> arguments;
    for (const auto& [name, value] : defaults)
    {
        arguments.push_back(std::string("--").append(name).append("=").append(value));
    }
    const Program p(arguments);
    BD_RIS_EXPECT(defaults.size() == 8 && p.flags.GetValues() == defaults, "the same");
    BD_RIS_EXPECT(p.power == 20.123456789, "every digit");
    BD_RIS_EXPECT(p.flags.WasGiven("group") && !p.flags.WasChanged("group"), "not changed");
}

BD_RIS_TEST(EveryBadArgumentIsNamed)
{
    std::vector<std::string> bad{"stray",
                                 "--",
                                 "--nope=1",
                                 "--elements",
                                 "--elements=",
                                 "--elements=12abc",
                                 "--elements=-1",
                                 "--elements=0",
                                 "--elements=1.5",
                                 "--elements=4294967360",
                                 "--elements=0x10",
                                 "--power=nan",
                                 "--power=inf",
                                 "--power=1,5",
                                 "--power=51",
                                 "--reciprocal=2",
                                 "--reciprocal=",
                                 "--trace",
                                 "--db=",
                                 "--link=Far",
                                 "--offset=1",
                                 "--offset=1,2,",
                                 "--offset=1,2,3,4",
                                 "--offset=1,nan",
                                 "--RngRun=-1",
                                 "--RngRun=1x",
                                 "--RngRun",
                                 "--RngSeed=0",
                                 "--RngSeed=4294944443",
                                 "--SchedulerType=nope",
                                 "--ChecksumEnabled=maybe",
                                 "--PrintAttributes=nope",
                                 "--ns3::Nope::A=1",
                                 "--ns3::RandomWalk2dMobilityModel::Mode=nope",
                                 "--ns3::RandomWalk2dMobilityModel::Bounds=1"};
    for (const char* setting : {"Nope=1",
                                "Gain=abc",
                                "Gain=1x",
                                "Gain=nan",
                                "Gain=11",
                                "Gain=",
                                "Count=-1",
                                "Count=1.5",
                                "Count=18446744073709551616",
                                "On=2",
                                "Period=abc",
                                "Period=ms",
                                "Period=1 ms",
                                "Period=1.2.3s",
                                "Period=-1s",
                                "Period=1000y",
                                "Place=1:2",
                                "Place=1:2:3:4",
                                "Noise=nope",
                                "Noise=ns3::Node",
                                "Noise=ns3::RandomVariableStream",
                                "Noise=ns3::ConstantRandomVariable[Nope=1]",
                                "Noise=ns3::ConstantRandomVariable[Constant=1x]",
                                "Noise=ns3::ConstantRandomVariable[Constant=1"})
    {
        bad.push_back(g_probe + setting);
    }
    for (const auto& argument : bad)
    {
        BD_RIS_EXPECT_REFUSAL(Program({argument}), argument + ": ");
    }
    BD_RIS_EXPECT_REFUSAL(Program({"--Elements=1"}), "did you mean --elements?");
    BD_RIS_EXPECT_REFUSAL(Program({"--link=a\nb"}), "a\\x0ab: expected one of near, far");
    BD_RIS_EXPECT_REFUSAL(Program({g_probe + "Gain=11"}), "at least 0, at most 10");
}

BD_RIS_TEST(AttributesAreSetAndListedInFull)
{
    const std::map<std::string, std::string> settings{
        {"Gain", "1.23456789012"},
        {"Count", "18446744073709551615"},
        {"Name", "a b"},
        {"Period", "1234567891ns"},
        {"Place", "1.23456789:2:-3"},
        {"Noise", "ns3::ConstantRandomVariable[Constant=7]"}};
    std::vector<std::string> arguments{"--RngRun=9007199254740993",
                                       "--RngSeed=4294944442",
                                       g_probe + "On=True"};
    for (const auto& [name, value] : settings)
    {
        arguments.push_back(std::string(g_probe).append(name).append("=").append(value));
    }
    const Program program(arguments);
    BD_RIS_EXPECT(RngSeedManager::GetRun() == 9007199254740993U, "run");
    const auto probe = CreateObject<FlagsProbe>();
    BD_RIS_EXPECT(probe->gain == 1.23456789012 && probe->on && probe->name == "a b", "values");
    BD_RIS_EXPECT(probe->noise->GetValue() == 7, "the object's own attribute");
    BD_RIS_EXPECT(probe->noise != CreateObject<FlagsProbe>()->noise, "an object for each owner");

    const auto list = detail::GetAttributeDefaults();
    std::map<std::string, std::string> listed(list.begin(), list.end());
    for (const auto& [name, value] : settings)
    {
        NS_TEST_EXPECT_MSG_EQ(listed[g_probe.substr(2) + name], value, name);
    }
    BD_RIS_EXPECT(listed.count("ns3::ConstantRandomVariable::Constant") == 0, "only ours");
}

/// \return the status of \p body under GuardedMain, in a child process, and all that it printed
std::string
Outcome(int (*body)(int, char**))
{
    const test::ScratchFolder folder;
    const std::string log = folder.Path("log");
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0)
    {
        char name[] = "bin/program";
        char* argv[] = {name, nullptr};
        const bool caught = std::freopen(log.c_str(), "a", stdout) != nullptr &&
                            dup2(STDOUT_FILENO, STDERR_FILENO) >= 0;
        _exit(caught ? GuardedMain(1, argv, body) : 99);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return std::to_string(WIFEXITED(status) ? WEXITSTATUS(status) : -1) + " " +
           test::ContentOf(log);
}

BD_RIS_TEST(FailuresBecomeOneLineAndStatusOne)
{
    using Body = int (*)(int, char**);
    for (const auto& [body, expected] : std::initializer_list<std::pair<Body, std::string>>{
             {[](int, char**) { return 3; }, "3 "},
             {[](int, char**) -> int { throw Error("a\nb"); }, "1 program: a\\x0ab\n"},
             {[](int, char**) -> int { throw std::bad_alloc(); }, "1 program: out of memory\n"},
             {[](int, char**) -> int { throw 1; }, "1 program: stopped by an unknown exception\n"},
             {[](int, char**) {
                  close(STDOUT_FILENO);
                  std::cout << "lost";
                  return 0;
              },
              "1 program: cannot write to standard output\n"}})
    {
        NS_TEST_EXPECT_MSG_EQ(Outcome(body), expected, "outcome");
    }
}

BD_RIS_TEST(HelpEndsEachFlagWithItsDefault)
{
    const std::string help = Outcome([](int, char**) {
        // The help calls exit(), and ns-3 asserts if a suite is destroyed while it runs.
        std::atexit([] { _exit(0); });
        const Program program({"--elements=bad", "--PrintHelp"});
        return 5;
    });
    for (const char* words : {"0 program",
                              "Program Options:",
                              "--elements:",
                              "Elements [64]\n",
                              "Power [20.123456789]\n",
                              "Symmetric [false]\n",
                              "Trace []",
                              "Database [my runs.db]",
                              "Link (near, far) [near]\n",
                              "Offset [0,0,0]\n"})
    {
        BD_RIS_EXPECT(help.find(words) != std::string::npos, words << " in " << help);
    }
}

BD_RIS_TEST(ToolsGetTheirArgumentsUntouched)
{
    const test::ScratchFolder folder;
    const auto install = [&](const std::string& name, const std::string& script) {
        std::filesystem::permissions(folder.Write(name, script), std::filesystem::perms::owner_all);
    };
    install("echo", "#!/bin/sh\nout=$1; shift; printf '<%s>' \"$@\" > \"$out\"\n");
    install("fails", "#!/bin/sh\nexit 3\n");
    install("dies", "#!/bin/sh\nkill -KILL $$\n");
    install("orphan", "#!/no/python\n");
    const char* given = std::getenv("BD_RIS_TOOLS");
    const std::string usual = given != nullptr ? given : "";
    setenv("BD_RIS_TOOLS", folder.Path("").c_str(), 1);

    RunTool("echo", {folder.Path("out"), "a b", "$HOME;*", ""});
    BD_RIS_EXPECT(test::ContentOf(folder.Path("out")) == "<a b><$HOME;*><>", "arguments");
    BD_RIS_EXPECT_REFUSAL(RunTool("fails", {}), "failed with status 3");
    BD_RIS_EXPECT_REFUSAL(RunTool("dies", {}), "signal 9");
    BD_RIS_EXPECT_REFUSAL(RunTool("orphan", {}), "interpreter is not installed");
    BD_RIS_EXPECT_REFUSAL(RunTool("report", {}), "cannot find 'report'");
    setenv("BD_RIS_TOOLS", usual.c_str(), 1);
}

} // namespace
