// A record with three fields, stored in one vector and read back by meaning.

trait SutraVector

object Sutra {
  @native def embed(text: String): SutraVector
  @native def bind(role: SutraVector, filler: SutraVector): SutraVector
  @native def unbind(role: SutraVector, record: SutraVector): SutraVector
  @native def bundle(parts: SutraVector*): SutraVector
  @native def argmax_index(query: SutraVector, candidates: List[SutraVector]): Int
}

object Main {
  import Sutra._

  val name = embed("name")
  val job = embed("job")
  val home = embed("home")

  // `bind` rotates a value by its role, and `bundle` adds the rotated values up.
  def person(who: SutraVector, what: SutraVector, place: SutraVector) =
    bundle(bind(name, who), bind(job, what), bind(home, place))

  // `unbind` undoes one rotation. The lookup picks the answer that means most nearly the same as that field.
  def read(role: SutraVector, record: SutraVector, answers: String*) =
    answers(argmax_index(unbind(role, record), answers.toList.map(embed)))

  def describe(who: SutraVector, what: SutraVector, place: SutraVector) = {
    val record = person(who, what, place)
    s"a ${read(job, record, "doctor", "lawyer", "chef")} in ${read(home, record, "France", "Japan", "Brazil")}"
  }

  def main() = describe(embed("Alice"), embed("physician"), embed("Tokyo"))
}
