//! Which local variable a name means.

use super::node::Node;

impl Node<'_> {
    /// Whether this is a bare name that is read or written as a variable.
    pub fn is_variable(self) -> bool {
        self.is("identifier")
            && !matches!(self.role(), "name" | "field" | "key" | "parameters")
            && match self.parent().kind() {
                "inferred_parameters" | "labeled_statement" | "break_statement" | "continue_statement" => {
                    false
                }
                "scoped_identifier" | "type_pattern" | "record_pattern" | "record_pattern_component" => false,
                "method_reference" => self.id == self.parent().id + 1,
                _ => true,
            }
    }
}

/// The name in the declaration of the local or parameter that `variable` means. A field has none.
pub fn declaration_of(variable: Node<'_>) -> Option<Node<'_>> {
    let matching = |name: &Node| name.text() == variable.text() && name.id < variable.id;
    variable
        .ancestors()
        .take_while(|scope| !scope.is_type())
        .find_map(|scope| declared_in(scope).into_iter().find(matching))
}

fn declared_in<'a>(scope: Node<'a>) -> Vec<Node<'a>> {
    let holders: Vec<Node> = match scope.kind() {
        "block" | "constructor_body" | "switch_block_statement_group" | "for_statement" => scope
            .children()
            .filter(|child| child.is("local_variable_declaration"))
            .flat_map(Node::declarators)
            .collect(),
        "enhanced_for_statement" => vec![scope],
        "catch_clause" => scope.child("catch_formal_parameter").into_iter().collect(),
        "try_with_resources_statement" => {
            scope.field("resources").into_iter().flat_map(Node::children).collect()
        }
        "lambda_expression" | "method_declaration" => match scope.field("parameters") {
            Some(single) if single.is("identifier") => vec![single],
            list => list.into_iter().flat_map(Node::children).collect(),
        },
        _ => Vec::new(),
    };
    let name = |holder: Node<'a>| if holder.is("identifier") { Some(holder) } else { holder.field("name") };
    holders.into_iter().filter_map(name).collect()
}

/// Every use within `scope` of the variable that `declaration` names.
pub fn variable_uses<'a>(declaration: Node<'a>, scope: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    scope
        .walk()
        .filter(move |node| node.text() == declaration.text() && node.is_variable())
        .filter(move |node| declaration_of(*node) == Some(declaration))
}

pub fn is_written(variable: Node) -> bool {
    let parent = variable.parent();
    parent.is("update_expression") || parent.is("assignment_expression") && variable.role() == "left"
}

/// The expression, or the one that gave a local its value.
pub fn traced(expression: Node<'_>) -> Node<'_> {
    let local = expression.is("identifier").then(|| declaration_of(expression)).flatten();
    local
        .and_then(|name| name.parent().field("value").filter(|_| name.parent().is("variable_declarator")))
        .unwrap_or(expression)
}

/// The statement `variable = value;`, and its value.
pub fn store_at(variable: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let assignment = variable.parent();
    let is_statement = is_written(variable) && assignment.parent().is("expression_statement");
    let value = assignment.field("right").filter(|_| is_statement)?;
    (variable.source.text[variable.end()..value.start()].trim() == "=").then(|| (assignment.parent(), value))
}
