// First, so that a component's own style sheet comes after the shared ones.
import "./styles/index.css";
import { render } from "preact";
import { App } from "./App";
import { startLogin } from "./state/login";

void startLogin();

const root = document.getElementById("console");
if (root) render(<App />, root);
