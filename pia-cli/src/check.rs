#[derive(clap::Args)]
pub(crate) struct Check {}

impl Check {
    pub(crate) fn execute(self, _out: &mut dyn std::io::Write) -> crate::outcome::Outcome {
        Err(crate::outcome::Failure::input("this command is not available"))
    }
}
