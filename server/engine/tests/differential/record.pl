% Records SWI-Prolog's result for each line of cases/, in place:
%
%     swipl server/engine/tests/differential/record.pl

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- include(harness).
:- initialization(main, main).

main :-
    set_prolog_flag(occurs_check, true),
    source_file(main, Script),
    file_directory_name(Script, Folder),
    directory_file_path(Folder, 'cases/*.txt', Pattern),
    expand_file_name(Pattern, Files),
    maplist(record_file, Files).

record_file(File) :-
    read_file_to_string(File, Text, [encoding(utf8)]),
    string_lines(Text, Lines),
    maplist(record_line, Lines, Recorded),
    setup_call_cleanup(
        open(File, write, Out, [encoding(utf8)]),
        forall(member(Line, Recorded), writeln(Out, Line)),
        close(Out)).

record_line(Line, Recorded) :-
    split_string(Line, "\t", "", [Case|Results]),
    ( Results = [_|Ours] -> true ; Ours = [] ),
    snapshot(outcome(Case, Theirs)),
    atomic_list_concat([Case, Theirs|Ours], '\t', Recorded).
