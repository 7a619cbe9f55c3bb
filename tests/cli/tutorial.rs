//! Runs `docs/tutorial.md`. `UPDATE_EXPECT=1` exports its pictures again.

use std::path::Path;

use expect_test::expect_file;

use crate::folder::Folder;

const PAGE: &str = include_str!("../../docs/tutorial.md");

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    let fenced = PAGE.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn every_transcript_and_picture_is_what_the_command_gives() {
    // A program's first line is a comment with its name.
    let name = |program: &'static str| &program.lines().next().unwrap()[2..];
    let folder = blocks("prolog").fold(Folder::new(""), |folder, it| folder.with(name(it), it));
    let mut pictures = 0;
    for transcript in blocks("console") {
        let (command, expected) = transcript.split_once('\n').unwrap();
        let command = command.strip_prefix("$ tilelp ").unwrap();
        let (command, file) =
            command.split_once(" > ").map_or((command, None), |(it, file)| (it, Some(file)));
        let pieces = command.split('\'').zip([false, true].into_iter().cycle());
        let words = pieces.flat_map(|(it, is_quoted)| it.split(move |c| c == ' ' && !is_quoted));
        // The time limit must not decide, however busy the machine is.
        let patience = (!command.starts_with("tiles")).then_some("--timeout=60");
        let ran =
            folder.run(&words.filter(|it| !it.is_empty()).chain(patience).collect::<Vec<_>>());
        if let Some(file) = file {
            expect_file![Path::new("../../docs/tutorial").join(file)].assert_eq(&ran.stdout);
            pictures += 1;
        } else {
            // A line `…` stands for what is left out.
            for part in expected.split("…\n\n") {
                assert!(ran.stdout.contains(part), "{command} gives\n{}", ran.stdout);
            }
        }
    }
    assert_eq!(pictures, PAGE.matches("](tutorial/").count());
}
