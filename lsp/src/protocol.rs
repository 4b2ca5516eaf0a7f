//! The only file that knows tower-lsp.

use std::process::ExitCode;
use std::sync::Arc;

use futures_util::{SinkExt, StreamExt};
use lsp_types::notification::Notification;
use lsp_types::*;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{self, ErrorCode, Result};
use tower_lsp::{Client, LanguageServer, LspService};
use tower_service::Service;

use crate::document::View;
use crate::framing::{self, Incoming};
use crate::workspace::Workspace;
use crate::{features, running};

/// The protocol's code for a request that is valid but cannot be met.
const REQUEST_FAILED: i64 = -32803;

/// The way to the editor.
#[derive(Clone)]
pub struct Editor(Client);

impl Editor {
    /// It is written at once, so notifications keep their order.
    pub fn notify<N: Notification>(&self, params: N::Params) {
        framing::write(&json!({"jsonrpc": "2.0", "method": N::METHOD, "params": params}));
    }

    /// Whether the editor agreed in good time.
    pub async fn request<R: request::Request>(&self, params: R::Params) -> bool {
        matches!(
            tokio::time::timeout(std::time::Duration::from_secs(2), self.0.send_request::<R>(params)).await,
            Ok(Ok(_))
        )
    }
}

struct Server(Arc<Workspace>);

pub fn serve() -> ExitCode {
    let (sender, incoming) = tokio::sync::mpsc::channel(1);
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while framing::read(&mut input).ok().flatten().is_some_and(|message| sender.blocking_send(message).is_ok()) {}
    });
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_time().thread_stack_size(8 << 20).build()
    else {
        return ExitCode::from(2);
    };
    let was_shut_down = runtime.block_on(dispatch(incoming));
    runtime.shutdown_background();
    ExitCode::from(u8::from(!was_shut_down))
}

/// Returns whether `shutdown` came before the end.
async fn dispatch(mut incoming: tokio::sync::mpsc::Receiver<Incoming>) -> bool {
    let builder = LspService::build(|client| Server(Workspace::start(Editor(client))));
    let (mut service, socket) =
        builder.custom_method("window/workDoneProgress/cancel", Server::cancel_progress).finish();
    let (requests, mut responses) = socket.split();
    tokio::spawn(requests.for_each(async |request| framing::write(&request)));
    let refuse = |id: &Value, code: ErrorCode, message: String| {
        framing::write(&json!({"jsonrpc": "2.0", "id": id, "error": {"code": code.code(), "message": message}}))
    };
    let mut was_shut_down = false;
    while let Some(incoming) = incoming.recv().await {
        match incoming {
            Incoming::Malformed(reason) => refuse(&Value::Null, ErrorCode::ParseError, reason),
            Incoming::TooLarge(uri) => service.inner().0.refuse_as_too_large(uri.and_then(|uri| uri.parse().ok())),
            Incoming::Message(message) if message["method"] == "exit" => break,
            Incoming::Message(message) if message.get("result").or(message.get("error")).is_some() => {
                if let Ok(response) = serde_json::from_value(message) {
                    _ = responses.send(response).await;
                }
            }
            Incoming::Message(mut message) => {
                let (id, is_shutdown) = (message["id"].clone(), message["method"] == "shutdown");
                was_shut_down |= is_shutdown;
                message.as_object_mut().into_iter().for_each(|fields| {
                    fields.retain(|name, value| name != "params" || !(value.is_null() || is_shutdown))
                });
                match serde_json::from_value::<jsonrpc::Request>(message) {
                    Ok(request) if std::future::poll_fn(|context| service.poll_ready(context)).await.is_ok() => {
                        let response = service.call(request);
                        tokio::spawn(async { response.await.ok().flatten().inspect(framing::write) });
                        // The handler runs up to its first wait before the next message is looked at.
                        tokio::task::yield_now().await;
                    }
                    Ok(_) => break,
                    Err(error) => refuse(&id, ErrorCode::InvalidRequest, error.to_string()),
                }
            }
        }
    }
    was_shut_down
}

fn failure(message: String) -> jsonrpc::Error {
    jsonrpc::Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}

impl Server {
    /// On a thread of its own, so that a panic or a long wait costs this request alone.
    async fn answer<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        work: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.0.document(&document.uri) else { return Ok(None) };
        tokio::task::spawn_blocking(move || work(&document.view())).await.map_err(|_| jsonrpc::Error::internal_error())
    }

    async fn answer_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&View, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.answer(&place.text_document, move |view| work(view, view.offset(place.position))).await
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.0.runs.cancel(&params.token);
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let server_info =
            Some(ServerInfo { name: "sparqlint".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
        Ok(InitializeResult { capabilities: features::capabilities(self.0.initialize(params)), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.watch_configs().await;
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document.uri, params.text_document.version, params.text_document.text);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.0.reload_configs(true);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.answer_at(params.text_document_position_params, features::hover).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(&params.text_document, move |view| Some(features::inlay_hints(view, params.range))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.answer(&params.text_document, move |view| {
            Some(features::code_actions(view, params.range, params.context.only))
        })
        .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_at(params.text_document_position_params, features::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.answer_at(params.text_document_position, move |view, offset| {
            Some(features::references(view, offset, params.context.include_declaration))
        })
        .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(params.text_document_position_params, |view, offset| Some(features::highlights(view, offset)))
            .await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(params, features::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.answer_at(params.text_document_position, move |view, offset| {
            Some(features::rename(view, offset, &params.new_name))
        })
        .await?
        .transpose()
        .map_err(failure)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer_at(params.text_document_position, |view, offset| Some(features::completions(view, offset).into()))
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document, |view| Some(features::semantic_tokens(view).into())).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document, |view| Some(features::folding_ranges(view))).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document, |view| Some(features::document_symbols(view).into())).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(&params.text_document, |view| Some(running::lens(view).into_iter().collect())).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        running::execute(&self.0, params).await.map(Some).map_err(failure)
    }
}
